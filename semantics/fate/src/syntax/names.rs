//! How each operator is spelt.
//!
//! In a spelling, `{a,b}` stands for either part. Words that `·` joins are written in `snake_case`, run together or in
//! `camelCase`. In a keyword, each `_` may be left out.

use super::{Collection as C, Connective, Form, Kind, Logic, Maths, Order, Prompt, Role, Side, Walk};
use std::collections::HashMap;
use std::sync::LazyLock;

/// The operator, its spellings and its operands.
type Row = (Form, &'static str, &'static str);

const DECLARATIONS: &[Row] = &[
    (Form::Version, "fate_version", "1"),
    (Form::Require, "require", "PATH"),
    (Form::Include, "include", "PATH"),
    (Form::RequireExtension, "require_extension", "NAME"),
    (Form::Global, "global", "TYPE NAME [VALUE]"),
    (Form::External, "external extern", "TYPE NAME"),
    (Form::DeclareAlias, "{declare,define,def}_{type,alias_type,subtype} typedef", "TYPE NAME"),
    (Form::DeclareStructure, "{declare,define,def}_{struct,structure}{,_type}", "NAME (TYPE FIELD)..."),
    (Form::DeclareEffect, "{declare,define,def}_text_effect", "NAME TYPE..."),
    (Form::DeclareEvent, "{declare,define,def}_{,input_}event{,_type}", "NAME TYPE..."),
    (Form::DefineSequence, "{declare,define,def}_{seq,sequence,proc,procedure}", ROUTINE),
    (Form::DefineInstruction, "{declare,define,def}_instruction", ROUTINE),
    (Form::DefineComputation, "{declare,define,def}_computation", "NAME ((TYPE NAME)...) VALUE"),
    (Form::ExtraType, "{declare,define,def}_extra_type", "NAME [COUNT true|false]"),
    (Form::ExtraInstruction, "{declare,define,def}_extra_instruction", "NAME TYPE..."),
    (Form::ExtraComputation, "{declare,define,def}_extra_computation", "TYPE NAME TYPE..."),
];

const CONDITIONALS: &[Row] = &[
    (Form::IfElse, "if_else", "BOOL BRANCH BRANCH"),
    (Form::Cond, "cond", "(BOOL BRANCH)..."),
    (Form::Switch, "switch", "VALUE (VALUE BRANCH)... BRANCH"),
];

const KEYWORD_INSTRUCTIONS: &[Row] = &[
    (Form::Local, "local", "TYPE NAME [VALUE]"),
    (Form::If, "if", "BOOL INSTRUCTION..."),
    (Form::While, "while", "BOOL INSTRUCTION..."),
    (Form::DoWhile, "do_while", "BOOL INSTRUCTION..."),
    (Form::For, "for", "INSTRUCTION BOOL INSTRUCTION INSTRUCTION..."),
    (Form::ForEach, "for_each", "COLLECTION NAME INSTRUCTION..."),
    (Form::Assert, "assert!", "BOOL TEXT"),
    (Form::Ignore, "ignore_{error,warning}!", "WORD INSTRUCTION"),
    (Form::SetFields, "struct:set{,_fields}!", FIELDS),
    (Form::Visit, "{call,visit}{,·sequence,·procedure,·seq,·proc}!", CALL),
    (
        Form::Jump,
        "jump! {jump·to,continue·as,continue·to,continue·with,go·to}{,·sequence,·procedure,·seq,·proc}!",
        CALL,
    ),
    (Form::Choice, "{,player_,user_}choice!", "CHOICE..."),
    (Form::Option, "{,player_,user_}option", "(TEXT) INSTRUCTION..."),
    (Form::Event, "{,player_,user_}event", "(EVENT VALUE...) INSTRUCTION..."),
    (Form::Prompt(Prompt::Integer), "prompt_{integer,int}!", PROMPT),
    (Form::Prompt(Prompt::Float), "prompt_float!", PROMPT),
    (Form::Prompt(Prompt::String), "prompt_{string,str}!", PROMPT),
    (Form::Prompt(Prompt::Command), "prompt_{command,cmd}!", PROMPT),
];

const KEYWORD_COMPUTATIONS: &[Row] = &[
    (Form::Var, "var variable", "NAME"),
    (Form::Let, "let", "((NAME VALUE)...) VALUE"),
    (Form::Cast, "cast", "TYPE VALUE"),
    (Form::Default, "default", "TYPE"),
    (Form::Field, "struct:{field,get,get_field}", "FIELD STRUCTURE"),
    (Form::SetFields, "struct:set{,_fields}", FIELDS),
    (Form::String, "string", "WORD..."),
    (Form::Text, "text", "TEXT"),
    (Form::Effect, "text_effect", "EFFECT|(EFFECT VALUE...) TEXT"),
    (Form::Lambda, "lambda", "((TYPE NAME)...) VALUE"),
    (Form::Sequence, "sequence seq", "NAME"),
    (Form::Ignore, "ignore_{error,warning}", "WORD VALUE"),
];

const COMPUTATIONS: &[Row] = &[
    (Form::At, "at", "POINTER"),
    (Form::Ptr, "address{,·of} addr {pointer,reference}{,·to} ptr ref", "REFERENCE"),
    (Form::Cons, "cons", "VALUE VALUE"),
    (Form::Half(Side::Left), "car", "CONS"),
    (Form::Half(Side::Right), "cdr", "CONS"),
    (Form::Newline, "newline n", ""),
    (Form::Join, "join·text text_join textJoin", "COLLECTION TEXT"),
    (Form::IfElseValue, "ifElse", "BOOL VALUE VALUE"),
    (Form::Truth(true), "true", ""),
    (Form::Truth(false), "false", ""),
    (Form::Connective(Connective::And), r"and /\", "BOOL BOOL..."),
    (Form::Connective(Connective::Or), r"or \/", "BOOL BOOL..."),
    (Form::Connective(Connective::Implies), "implies => ->", "BOOL BOOL"),
    (Form::Logic(Logic::Not), "not ~", "BOOL"),
    (Form::Logic(Logic::OneIn), "one_in onein OneIn exactly·one{,·in}", "BOOL..."),
    (Form::Logic(Logic::Equal), "= == eq equals", "VALUE VALUE..."),
    (Form::Logic(Logic::Order(Order::Less)), "< lt lower·than", "VALUE VALUE"),
    (Form::Logic(Logic::Order(Order::AtMost)), "=< <= le lower·equal·than", "VALUE VALUE"),
    (Form::Logic(Logic::Order(Order::Greater)), "> gt greater·than", "VALUE VALUE"),
    (Form::Logic(Logic::Order(Order::AtLeast)), ">= ge greater·equal·than", "VALUE VALUE"),
    (Form::Maths(Maths::Add), "+ plus", "NUMBER NUMBER..."),
    (Form::Maths(Maths::Subtract), "- minus", "NUMBER NUMBER..."),
    (Form::Maths(Maths::Multiply), "* times", "NUMBER NUMBER..."),
    (Form::Maths(Maths::Divide), "/ div divide", "NUMBER NUMBER"),
    (Form::Maths(Maths::Power), "^ ** pow power", "NUMBER NUMBER"),
    (Form::Maths(Maths::Modulo), "% mod modulo", "INT INT"),
    (Form::Maths(Maths::Min), "min minimum", "NUMBER NUMBER..."),
    (Form::Maths(Maths::Max), "max maximum", "NUMBER NUMBER..."),
    (Form::Maths(Maths::Clamp), "clamp", "NUMBER NUMBER NUMBER"),
    (Form::Maths(Maths::Abs), "abs absolute", "NUMBER"),
    (Form::Maths(Maths::Random), "rand rnd random", "INT INT"),
    (Form::Eval, "eval evaluate", "LAMBDA VALUE..."),
    (Form::Partial, "partial{,·eval,·evaluate}", "LAMBDA VALUE..."),
    (Form::Collection(C::Range), "list:range", "FIRST LAST STEP"),
    (Form::Collection(C::Access), "{list,set}:{access,at·index} collection:access", "INDEX COLLECTION"),
    (Form::Collection(C::Count), "{list,set}:{count,number·of}", "VALUE COLLECTION"),
    (Form::Collection(C::IndexOf), "{list,set}:index·of", "VALUE COLLECTION"),
    (Form::Collection(C::IsMember), "{list,set}:{,is·}member{,?}", "VALUE COLLECTION"),
    (Form::Collection(C::Size), "{list,set}:{size,length}", "COLLECTION"),
    (Form::Collection(C::IsEmpty), "{list,set}:{,is·}empty{,?}", "COLLECTION"),
    (Form::Collection(C::Slice), "list:sub·list set:{subset,sub_set,subList}", "START END COLLECTION"),
    (Form::Collection(C::Reverse), "{list,set}:reverse", "COLLECTION"),
    (Form::Collection(C::Shuffle), "{list,set}:shuffle", "COLLECTION"),
    (Form::Collection(C::Push(Side::Left)), "{list,set}:push·left", "VALUE COLLECTION"),
    (Form::Collection(C::Push(Side::Right)), "{list,set}:push·right", "VALUE COLLECTION"),
    (Form::Collection(C::Pop(Side::Left)), POP_LEFT, "COLLECTION"),
    (Form::Collection(C::Pop(Side::Right)), POP_RIGHT, "COLLECTION"),
    (Form::Walk(Walk::Map(Kind::List)), "{list,set}:map", "LAMBDA COLLECTION"),
    (Form::IndexedWalk(Walk::Map(Kind::List)), "{list,set}:{indexed·,i}map", "LAMBDA COLLECTION"),
    (Form::Walk(Walk::Partition), PARTITION, "LAMBDA COLLECTION"),
    (Form::IndexedWalk(Walk::Partition), INDEXED_PARTITION, "LAMBDA COLLECTION"),
    (Form::Walk(Walk::Fold(Side::Left)), "{list,set}:fold{l,·left}", "LAMBDA VALUE COLLECTION"),
    (Form::Walk(Walk::Fold(Side::Right)), "{list,set}:fold{r,·right}", "LAMBDA VALUE COLLECTION"),
    (Form::Walk(Walk::Merge(Kind::List)), "{list,set}:merge", "LAMBDA COLLECTION COLLECTION"),
    (Form::IndexedWalk(Walk::Merge(Kind::List)), "{list,set}:{indexed·,i}merge", "LAMBDA COLLECTION COLLECTION"),
    (Form::Walk(Walk::SafeMerge(Kind::List)), "{list,set}:safe·merge", "LAMBDA COLLECTION VALUE COLLECTION VALUE"),
    (
        Form::IndexedWalk(Walk::SafeMerge(Kind::List)),
        "{list,set}:{indexed·safe·merge,isafemerge,safeimerge} \
         {list,set}:{safe_indexed_merge,safeindexedmerge,safeIndexedSafeMerge}",
        "LAMBDA COLLECTION VALUE COLLECTION VALUE",
    ),
];

/// Computations that, with a `!`, are instructions that change an operand in place.
const UPDATES: &[Row] = &[
    (Form::Collection(C::Add), "{list,set}:add{,·element}", "VALUE... COLLECTION"),
    (Form::Collection(C::AddAt), "list:add{,·element}·at", "INDEX VALUE LIST"),
    (Form::Collection(C::AddAll), "{list,set}:add·{all,elements,all·elements}{,·of}", "COLLECTION... COLLECTION"),
    (Form::Collection(C::Remove), "{list,set}:remove{,·one,·once}", "VALUE... COLLECTION"),
    (Form::Collection(C::RemoveEach), "{list,set}:remove·{each,every}", "VALUE... COLLECTION"),
    (Form::Collection(C::RemoveAll), "{list,set}:remove·all", "COLLECTION... COLLECTION"),
    (Form::Collection(C::RemoveAt), "{list,set}:remove·at", "INDEX COLLECTION"),
    (Form::Walk(Walk::Filter), "{list,set}:filter", "LAMBDA COLLECTION"),
    (Form::IndexedWalk(Walk::Filter), "{list,set}:{indexed·,i}filter", "LAMBDA COLLECTION"),
    (Form::Walk(Walk::Sort), "list:sort", "LAMBDA LIST"),
];

/// Spelt here without their `!`.
const INSTRUCTIONS: &[Row] = &[
    (Form::Set, "set{,·value,·value·of}", "REFERENCE VALUE"),
    (Form::Step(1), "increment inc ++", "REFERENCE..."),
    (Form::Step(-1), "decrement dec --", "REFERENCE..."),
    (Form::Allocate, "allocate alloc malloc new create", "REFERENCE"),
    (Form::Free, "free delete destroy", "POINTER"),
    (Form::Break, "break", ""),
    (Form::Done, "done", ""),
    (Form::End, "end", ""),
    (Form::Collection(C::Clear), "{,list:,set:}{clear,empty}", "COLLECTION..."),
    (Form::Collection(C::Slice), "list:sub·list set:sub·{set,list}", "START END COLLECTION"),
    (Form::Collection(C::Reverse), "{list,set}:reverse", "LIST..."),
    (Form::Collection(C::Shuffle), "list:shuffle", "LIST..."),
    (Form::Collection(C::Push(Side::Left)), "list:push·left", "VALUE LIST"),
    (Form::Collection(C::Push(Side::Right)), "list:push·right", "VALUE LIST"),
    (Form::Collection(C::Pop(Side::Left)), POP_LEFT, "COLLECTION REFERENCE"),
    (Form::Collection(C::Pop(Side::Right)), POP_RIGHT, "COLLECTION REFERENCE"),
    (Form::Walk(Walk::Partition), PARTITION, "LAMBDA COLLECTION COLLECTION"),
    (Form::IndexedWalk(Walk::Partition), INDEXED_PARTITION, "LAMBDA COLLECTION COLLECTION"),
];

/// The manual defines these, and the compiler does not know them.
const MANUAL_COMPUTATIONS: &[Row] = &[
    (Form::Field, "field get_field", "FIELD STRUCTURE"),
    (Form::AddEffect, "add_text_effect", "(EFFECT VALUE...) TEXT"),
];

/// The pages on variables and on sequences teach these without a `!`, which the compiler demands.
const MANUAL_INSTRUCTIONS: &[Row] = &[
    (Form::Set, "set", "REFERENCE VALUE"),
    (Form::Done, "done", ""),
    (Form::End, "end", ""),
    (Form::Visit, "call", CALL),
    (Form::Jump, "jump_to", CALL),
];

const POP_LEFT: &str = "{list,set}:pop·left{,·element}";
const POP_RIGHT: &str = "{list,set}:pop·right{,·element}";
const PARTITION: &str = "{list,set}:partition";
const INDEXED_PARTITION: &str = "{list,set}:{indexed·,i}partition";

const ROUTINE: &str = "NAME ((TYPE NAME)...) INSTRUCTION...";
const FIELDS: &str = "STRUCTURE (FIELD VALUE)...";
const CALL: &str = "SEQUENCE VALUE...";
const PROMPT: &str = "POINTER MIN MAX TEXT";

/// What a spelling stands for.
#[derive(Clone, Copy)]
pub(super) struct Meaning {
    pub form: Form,
    pub role: Role,
    /// After a parenthesis it is never a plain word.
    pub is_keyword: bool,
    operands: &'static str,
}

static NAMES: LazyLock<HashMap<String, Meaning>> = LazyLock::new(|| {
    let keywords = [
        (DECLARATIONS, Role::Declaration, ""),
        (CONDITIONALS, Role::Conditional, ""),
        (KEYWORD_INSTRUCTIONS, Role::Instruction, ""),
        (KEYWORD_COMPUTATIONS, Role::Computation, ""),
    ];
    let others = [
        (COMPUTATIONS, Role::Computation, ""),
        (UPDATES, Role::Computation, ""),
        (UPDATES, Role::Instruction, "!"),
        (INSTRUCTIONS, Role::Instruction, "!"),
        (MANUAL_COMPUTATIONS, Role::Computation, ""),
        (MANUAL_INSTRUCTIONS, Role::Instruction, ""),
    ];
    let mut names = HashMap::new();
    for (tables, is_keyword) in [(&keywords[..], true), (&others[..], false)] {
        for &(rows, role, mark) in tables {
            for &(form, spellings, operands) in rows {
                let styled = spellings.split(' ').flat_map(expand).flat_map(|name| styles(&name));
                let all =
                    styled.flat_map(|name| if is_keyword { expand(&name.replace('_', "{_,}")) } else { vec![name] });
                let meaning = |name: &str| Meaning { form: prefixed(form, name), role, is_keyword, operands };
                names.extend(all.map(|name| (format!("{name}{mark}"), meaning(&name))));
            }
        }
    }
    names
});

/// The kind of collection that a name starts with.
pub(super) fn prefix(name: &str) -> Option<Kind> {
    match name.split_once(':')? {
        ("list", _) => Some(Kind::List),
        ("set", _) => Some(Kind::Set),
        _ => None,
    }
}

/// A map or a merge is another operator with each prefix.
fn prefixed(form: Form, name: &str) -> Form {
    let of_kind = |walk, kind| match walk {
        Walk::Map(_) => Walk::Map(kind),
        Walk::Merge(_) => Walk::Merge(kind),
        Walk::SafeMerge(_) => Walk::SafeMerge(kind),
        other => other,
    };
    match (form, prefix(name)) {
        (Form::Walk(walk), Some(kind)) => Form::Walk(of_kind(walk, kind)),
        (Form::IndexedWalk(walk), Some(kind)) => Form::IndexedWalk(of_kind(walk, kind)),
        _ => form,
    }
}

/// The message for operands of the wrong number or shape.
pub(crate) fn usage(name: &str) -> String {
    let form = format!("{name} {}", look_up(name).map_or("", |meaning| meaning.operands));
    format!("`{name}` is written `({})`", form.trim_end())
}

pub(super) fn look_up(name: &str) -> Option<Meaning> {
    NAMES.get(name).copied()
}

/// The present name of an operator that the manual's older examples write without its prefix or its `!`.
pub(crate) fn spelt_like(name: &str) -> Option<String> {
    [format!("list:{name}"), format!("{name}!")].into_iter().find(|present| NAMES.contains_key(present))
}

/// Every spelling of every operator.
pub(crate) fn spellings() -> impl Iterator<Item = &'static String> {
    NAMES.keys()
}

fn expand(spelling: &str) -> Vec<String> {
    let Some((before, (parts, after))) = spelling.split_once('{').and_then(|(a, b)| Some((a, b.split_once('}')?)))
    else {
        return vec![spelling.to_owned()];
    };
    parts.split(',').flat_map(|part| expand(&format!("{before}{part}{after}"))).collect()
}

fn styles(joined: &str) -> [String; 3] {
    let capitalise = |(index, part): (usize, &str)| match index {
        0 => part.to_owned(),
        _ => part[..1].to_uppercase() + &part[1..],
    };
    [joined.replace('·', "_"), joined.replace('·', ""), joined.split('·').enumerate().map(capitalise).collect()]
}
