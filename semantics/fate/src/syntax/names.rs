//! How each operator is spelt.
//!
//! In a spelling, `{a,b}` stands for either part. A name in `snake_case` may also be run together or in `camelCase`.

use super::{Collection as C, Connective, Form, Kind, Logic, Maths, Order, Prompt, Role, Side, Walk};
use std::collections::HashMap;
use std::sync::LazyLock;

/// The operator, its spellings and its operands.
type Row = (Form, &'static str, &'static str);

const DECLARATIONS: &[Row] = &[
    (Form::Version, "fate_version", "1"),
    (Form::Require, "require", "PATH"),
    (Form::Include, "include", "PATH"),
    (Form::DeclareAlias, "declare_alias_type", "TYPE NAME"),
    (Form::DeclareStructure, "declare_structure{,_type} define_structure_type", "NAME (TYPE FIELD)..."),
    (Form::DeclareEffect, "declare_text_effect", "NAME TYPE..."),
    (
        Form::DefineSequence,
        "{define,declare}_{sequence,procedure} def_{seq,proc}",
        "NAME ((TYPE NAME)...) INSTRUCTION...",
    ),
    (Form::ExtraType, "declare_extra_type", "NAME"),
    (Form::ExtraInstruction, "declare_extra_instruction", "NAME TYPE..."),
    (Form::ExtraComputation, "declare_extra_computation", "TYPE NAME TYPE..."),
];

const CONDITIONALS: &[Row] = &[
    (Form::IfElse, "if_else", "BOOL BRANCH BRANCH"),
    (Form::Cond, "cond", "(BOOL BRANCH)..."),
    (Form::Switch, "switch", "VALUE (VALUE BRANCH)... BRANCH"),
];

/// Instructions that never end in `!`.
const KEYWORDS: &[Row] = &[
    (Form::Local, "local", "TYPE NAME"),
    (Form::Global, "global", "TYPE NAME"),
    (Form::External, "external", "TYPE NAME"),
    (Form::If, "if", "BOOL INSTRUCTION..."),
    (Form::While, "while", "BOOL INSTRUCTION..."),
    (Form::DoWhile, "do_while", "BOOL INSTRUCTION..."),
    (Form::For, "for", "INSTRUCTION BOOL INSTRUCTION INSTRUCTION..."),
    (Form::ForEach, "for_each", "COLLECTION NAME INSTRUCTION..."),
    (Form::Option, "option", "TEXT INSTRUCTION..."),
];

const COMPUTATIONS: &[Row] = &[
    (Form::Var, "var variable", "NAME"),
    (Form::Let, "let", "((NAME VALUE)...) VALUE"),
    (Form::At, "at", "POINTER"),
    (Form::Ptr, "address{,_of} addr {pointer,reference}{,_to} ptr ref", "REFERENCE"),
    (Form::Cast, "cast", "TYPE VALUE"),
    (Form::Default, "default", "TYPE"),
    (Form::Cons, "cons", "VALUE VALUE"),
    (Form::Half(Side::Left), "car", "CONS"),
    (Form::Half(Side::Right), "cdr", "CONS"),
    (Form::Field, "{,struct:}{field,get_field} struct:get", "FIELD STRUCTURE"),
    (Form::String, "string", "WORD..."),
    (Form::Text, "text", "TEXT"),
    (Form::Newline, "newline n", ""),
    (Form::Join, "join_text text_join", "COLLECTION TEXT"),
    (Form::Effect, "{,add_}text_effect", "(EFFECT VALUE...) TEXT"),
    (Form::Truth(true), "true", ""),
    (Form::Truth(false), "false", ""),
    (Form::Connective(Connective::And), "and", "BOOL BOOL..."),
    (Form::Connective(Connective::Or), "or", "BOOL BOOL..."),
    (Form::Connective(Connective::Implies), "implies", "BOOL BOOL"),
    (Form::Logic(Logic::Not), "not", "BOOL"),
    (Form::Logic(Logic::OneIn), "one_in", "BOOL..."),
    (Form::Logic(Logic::Equal), "=", "VALUE VALUE..."),
    (Form::Logic(Logic::Order(Order::Less)), "<", "VALUE VALUE"),
    (Form::Logic(Logic::Order(Order::AtMost)), "=< <=", "VALUE VALUE"),
    (Form::Logic(Logic::Order(Order::Greater)), ">", "VALUE VALUE"),
    (Form::Logic(Logic::Order(Order::AtLeast)), ">=", "VALUE VALUE"),
    (Form::Maths(Maths::Add), "+", "NUMBER NUMBER..."),
    (Form::Maths(Maths::Subtract), "-", "NUMBER NUMBER..."),
    (Form::Maths(Maths::Multiply), "*", "NUMBER NUMBER..."),
    (Form::Maths(Maths::Divide), "/", "NUMBER NUMBER"),
    (Form::Maths(Maths::Power), "^", "NUMBER NUMBER"),
    (Form::Maths(Maths::Modulo), "% mod", "INT INT"),
    (Form::Maths(Maths::Min), "min", "NUMBER NUMBER..."),
    (Form::Maths(Maths::Max), "max", "NUMBER NUMBER..."),
    (Form::Maths(Maths::Clamp), "clamp", "NUMBER NUMBER NUMBER"),
    (Form::Maths(Maths::Abs), "abs", "NUMBER"),
    (Form::Maths(Maths::Random), "rand", "INT INT"),
    (Form::Lambda, "lambda", "((TYPE NAME)...) VALUE"),
    (Form::Eval, "eval evaluate", "LAMBDA VALUE..."),
    (Form::Partial, "partial{,_eval,_evaluate}", "LAMBDA VALUE..."),
    (Form::Sequence, "sequence seq", "NAME"),
    (Form::Collection(C::Range), "list:range", "FIRST LAST STEP"),
    (Form::Collection(C::Access), "{list,set}:{access,at_index} collection:access", "INDEX COLLECTION"),
    (Form::Collection(C::Count), "{list,set}:{count,number_of}", "VALUE COLLECTION"),
    (Form::Collection(C::IndexOf), "{list,set}:index_of", "VALUE COLLECTION"),
    (Form::Collection(C::IsMember), "{list,set}:{,is_}member{,?}", "VALUE COLLECTION"),
    (Form::Collection(C::Size), "{list,set}:{size,length}", "COLLECTION"),
    (Form::Collection(C::IsEmpty), "{list,set}:{,is_}empty{,?}", "COLLECTION"),
    (Form::Collection(C::Shuffle), "{list,set}:shuffle", "COLLECTION"),
    (Form::Collection(C::Push(Side::Left)), "{list,set}:push_left", "VALUE COLLECTION"),
    (Form::Collection(C::Push(Side::Right)), "{list,set}:push_right", "VALUE COLLECTION"),
    (Form::Collection(C::Pop(Side::Left)), POP_LEFT, "COLLECTION"),
    (Form::Collection(C::Pop(Side::Right)), POP_RIGHT, "COLLECTION"),
    (Form::Walk(Walk::Map(Kind::List)), "{list,set}:map", "LAMBDA COLLECTION"),
    (Form::IndexedWalk(Walk::Map(Kind::List)), "{list,set}:{indexed_,i}map", "LAMBDA COLLECTION"),
    (Form::Walk(Walk::Partition), PARTITION, "LAMBDA COLLECTION"),
    (Form::IndexedWalk(Walk::Partition), INDEXED_PARTITION, "LAMBDA COLLECTION"),
    (Form::Walk(Walk::Fold(Side::Left)), "{list,set}:fold{l,_left}", "LAMBDA VALUE COLLECTION"),
    (Form::Walk(Walk::Fold(Side::Right)), "{list,set}:fold{r,_right}", "LAMBDA VALUE COLLECTION"),
    (Form::Walk(Walk::Merge(Kind::List)), "{list,set}:merge", "LAMBDA COLLECTION COLLECTION"),
    (Form::IndexedWalk(Walk::Merge(Kind::List)), "{list,set}:{indexed_,i}merge", "LAMBDA COLLECTION COLLECTION"),
    (Form::Walk(Walk::SafeMerge(Kind::List)), "{list,set}:safe_merge", "LAMBDA COLLECTION VALUE COLLECTION VALUE"),
    (
        Form::IndexedWalk(Walk::SafeMerge(Kind::List)),
        "{list,set}:{indexed_safe_merge,isafemerge,safe_indexed_merge,safeIndexedSafeMerge,safeimerge}",
        "LAMBDA COLLECTION VALUE COLLECTION VALUE",
    ),
];

const POP_LEFT: &str = "{list,set}:pop_left{,_element}";
const POP_RIGHT: &str = "{list,set}:pop_right{,_element}";
const PARTITION: &str = "{list,set}:partition";
const INDEXED_PARTITION: &str = "{list,set}:{indexed_,i}partition";

/// Computations that, with a `!`, are instructions that change an operand in place.
const UPDATES: &[Row] = &[
    (Form::SetFields, "struct:set_fields", "STRUCTURE (FIELD VALUE)..."),
    (Form::Collection(C::Add), "{list,set}:add{,_element}", "VALUE... COLLECTION"),
    (Form::Collection(C::AddAt), "list:add{,_element}_at", "INDEX VALUE LIST"),
    (Form::Collection(C::AddAll), "{list,set}:add_{all,elements,all_elements}{,_of}", "COLLECTION... COLLECTION"),
    (Form::Collection(C::Slice), "list:sub_list set:sub_{set,list}", "START END COLLECTION"),
    (Form::Collection(C::Reverse), "{list,set}:reverse", "COLLECTION"),
    (Form::Collection(C::Remove), "{list,set}:remove{,_one,_once}", "VALUE... COLLECTION"),
    (Form::Collection(C::RemoveEach), "{list,set}:remove_{each,every}", "VALUE... COLLECTION"),
    (Form::Collection(C::RemoveAll), "{list,set}:remove_all", "COLLECTION... COLLECTION"),
    (Form::Collection(C::RemoveAt), "{list,set}:remove_at", "INDEX COLLECTION"),
    (Form::Walk(Walk::Filter), "{list,set}:filter", "LAMBDA COLLECTION"),
    (Form::IndexedWalk(Walk::Filter), "{list,set}:{indexed_,i}filter", "LAMBDA COLLECTION"),
    (Form::Walk(Walk::Sort), "list:sort", "LAMBDA COLLECTION"),
];

/// Spelt here without their `!`.
const INSTRUCTIONS: &[Row] = &[
    (Form::Set, "set{,_value,_value_of}", "REFERENCE VALUE"),
    (Form::Step(1), "increment inc ++", "REFERENCE"),
    (Form::Step(-1), "decrement dec --", "REFERENCE"),
    (Form::Allocate, "allocate alloc malloc new create", "REFERENCE"),
    (Form::Free, "free delete destroy", "POINTER"),
    (Form::Break, "break", ""),
    (Form::Done, "done", ""),
    (Form::End, "end", ""),
    (Form::Assert, "assert", "BOOL TEXT"),
    (Form::Visit, "{call,visit}{,_sequence,_procedure,_seq,_proc}", "SEQUENCE VALUE..."),
    (
        Form::Jump,
        "jump {jump_to,continue_as,continue_to,continue_with,go_to}{,_sequence,_procedure,_seq,_proc}",
        "SEQUENCE VALUE...",
    ),
    (Form::Choice, "player_choice", "CHOICE..."),
    (Form::Prompt(Prompt::Integer), "prompt_integer", "REFERENCE MIN MAX TEXT"),
    (Form::Prompt(Prompt::Float), "prompt_float", "REFERENCE MIN MAX TEXT"),
    (Form::Prompt(Prompt::String), "prompt_string", "REFERENCE MIN MAX TEXT"),
    (Form::Prompt(Prompt::Command), "prompt_command", "REFERENCE MIN MAX TEXT"),
    (Form::Collection(C::Clear), "{,list:,set:}{clear,empty}", "COLLECTION"),
    (Form::Collection(C::Shuffle), "list:shuffle", "LIST..."),
    (Form::Collection(C::Push(Side::Left)), "list:push_left", "VALUE LIST"),
    (Form::Collection(C::Push(Side::Right)), "list:push_right", "VALUE LIST"),
    (Form::Collection(C::Pop(Side::Left)), POP_LEFT, "COLLECTION REFERENCE"),
    (Form::Collection(C::Pop(Side::Right)), POP_RIGHT, "COLLECTION REFERENCE"),
    (Form::Walk(Walk::Partition), PARTITION, "LAMBDA COLLECTION COLLECTION"),
    (Form::IndexedWalk(Walk::Partition), INDEXED_PARTITION, "LAMBDA COLLECTION COLLECTION"),
];

static NAMES: LazyLock<HashMap<String, (Form, Role, &'static str)>> = LazyLock::new(|| {
    // A later table overrides an earlier one, so an instruction drops its `!` only if no computation objects.
    let tables = [
        (INSTRUCTIONS, Role::Instruction, ""),
        (INSTRUCTIONS, Role::Instruction, "!"),
        (UPDATES, Role::Instruction, "!"),
        (UPDATES, Role::Computation, ""),
        (COMPUTATIONS, Role::Computation, ""),
        (KEYWORDS, Role::Instruction, ""),
        (CONDITIONALS, Role::Conditional, ""),
        (DECLARATIONS, Role::Declaration, ""),
    ];
    let mut names = HashMap::new();
    for (rows, role, mark) in tables {
        for (form, spellings, operands) in rows {
            let spellings = spellings.split(' ').flat_map(expand).flat_map(|name| styles(&name));
            names.extend(spellings.map(|name| (format!("{name}{mark}"), (prefixed(*form, &name), role, *operands))));
        }
    }
    names
});

/// With the prefix `set:`, a map or a merge makes a set.
fn prefixed(form: Form, name: &str) -> Form {
    let into_set = |walk| match walk {
        Walk::Map(_) => Walk::Map(Kind::Set),
        Walk::Merge(_) => Walk::Merge(Kind::Set),
        Walk::SafeMerge(_) => Walk::SafeMerge(Kind::Set),
        other => other,
    };
    match form {
        Form::Walk(walk) if name.starts_with("set:") => Form::Walk(into_set(walk)),
        Form::IndexedWalk(walk) if name.starts_with("set:") => Form::IndexedWalk(into_set(walk)),
        other => other,
    }
}

/// The message for operands of the wrong number or shape.
pub(crate) fn usage(name: &str) -> String {
    let form = format!("{name} {}", look_up(name).map_or("", |(.., operands)| operands));
    format!("`{name}` is written `({})`", form.trim_end())
}

pub(super) fn look_up(name: &str) -> Option<(Form, Role, &'static str)> {
    NAMES.get(name).copied()
}

/// The present name of an operator that the manual's older examples write without its prefix.
pub(crate) fn spelt_like(name: &str) -> Option<String> {
    Some(format!("list:{name}")).filter(|prefixed| NAMES.contains_key(prefixed))
}

fn expand(spelling: &str) -> Vec<String> {
    let Some((before, (parts, after))) = spelling.split_once('{').and_then(|(a, b)| Some((a, b.split_once('}')?)))
    else {
        return vec![spelling.to_owned()];
    };
    parts.split(',').flat_map(|part| expand(&format!("{before}{part}{after}"))).collect()
}

fn styles(snake: &str) -> [String; 3] {
    let capitalise = |(index, part): (usize, &str)| match index {
        0 => part.to_owned(),
        _ => part[..1].to_uppercase() + &part[1..],
    };
    [snake.to_owned(), snake.replace('_', ""), snake.split('_').enumerate().map(capitalise).collect()]
}
