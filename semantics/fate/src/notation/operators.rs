//! The built-in operators, each by one of its spellings. `syntax/names.rs` has the others.

use crate::syntax::Operator::{self, InPlace, Plain};
use crate::syntax::Side::{Left, Right};
use crate::syntax::{Collection, Connective, Form, Logic, Maths, Order, Prompt, Walk};
use stepwright_kernel::notation::semantics;

semantics! {
    in common;

    /// A built-in operator, however it is spelt. One that is shown with `list:` may also be spelt with `set:`.
    sort operator "ω": copy Operator;

    // Files and declarations.
    form operator "fate_version" = Plain(Form::Version);
    form operator "require" = Plain(Form::Require);
    form operator "include" = Plain(Form::Include);
    form operator "require_extension" = Plain(Form::RequireExtension);
    form operator "ignore_error" = Plain(Form::Ignore);
    form operator "declare_alias_type" = Plain(Form::DeclareAlias);
    form operator "declare_structure_type" = Plain(Form::DeclareStructure);
    form operator "declare_text_effect" = Plain(Form::DeclareEffect);
    form operator "declare_event" = Plain(Form::DeclareEvent);
    form operator "define_sequence" = Plain(Form::DefineSequence);
    form operator "define_instruction" = Plain(Form::DefineInstruction);
    form operator "define_computation" = Plain(Form::DefineComputation);
    form operator "declare_extra_type" = Plain(Form::ExtraType);
    form operator "declare_extra_instruction" = Plain(Form::ExtraInstruction);
    form operator "declare_extra_computation" = Plain(Form::ExtraComputation);

    // Variables and addresses.
    form operator "local" = Plain(Form::Local);
    form operator "global" = Plain(Form::Global);
    form operator "external" = Plain(Form::External);
    form operator "var" = Plain(Form::Var);
    form operator "let" = Plain(Form::Let);
    form operator "set!" = Plain(Form::Set);
    form operator "increment!" = Plain(Form::Step(1));
    form operator "decrement!" = Plain(Form::Step(-1));
    form operator "at" = Plain(Form::At);
    form operator "ptr" = Plain(Form::Ptr);
    form operator "free!" = Plain(Form::Free);

    // Data and texts.
    form operator "cast" = Plain(Form::Cast);
    form operator "default" = Plain(Form::Default);
    form operator "cons" = Plain(Form::Cons);
    form operator "car" = Plain(Form::Half(Left));
    form operator "cdr" = Plain(Form::Half(Right));
    form operator "struct:field" = Plain(Form::Field);
    form operator "struct:set_fields" = Plain(Form::SetFields);
    form operator "string" = Plain(Form::String);
    form operator "text" = Plain(Form::Text);
    form operator "newline" = Plain(Form::Newline);
    form operator "join_text" = Plain(Form::Join);
    form operator "text_effect" = Plain(Form::Effect);
    form operator "add_text_effect" = Plain(Form::AddEffect);

    // Booleans and numbers.
    form operator "true" = Plain(Form::Truth(true));
    form operator "false" = Plain(Form::Truth(false));
    form operator "and" = Plain(Form::Connective(Connective::And));
    form operator "or" = Plain(Form::Connective(Connective::Or));
    form operator "implies" = Plain(Form::Connective(Connective::Implies));
    form operator "not" = Plain(Form::Logic(Logic::Not));
    form operator "one_in" = Plain(Form::Logic(Logic::OneIn));
    form operator "=" = Plain(Form::Logic(Logic::Equal));
    form operator "<" = Plain(Form::Logic(Logic::Order(Order::Less)));
    form operator "=<" = Plain(Form::Logic(Logic::Order(Order::AtMost)));
    form operator ">" = Plain(Form::Logic(Logic::Order(Order::Greater)));
    form operator ">=" = Plain(Form::Logic(Logic::Order(Order::AtLeast)));
    form operator "+" = Plain(Form::Maths(Maths::Add));
    form operator "-" = Plain(Form::Maths(Maths::Subtract));
    form operator "*" = Plain(Form::Maths(Maths::Multiply));
    form operator "/" = Plain(Form::Maths(Maths::Divide));
    form operator "^" = Plain(Form::Maths(Maths::Power));
    form operator "%" = Plain(Form::Maths(Maths::Modulo));
    form operator "min" = Plain(Form::Maths(Maths::Min));
    form operator "max" = Plain(Form::Maths(Maths::Max));
    form operator "clamp" = Plain(Form::Maths(Maths::Clamp));
    form operator "abs" = Plain(Form::Maths(Maths::Abs));
    form operator "rand" = Plain(Form::Maths(Maths::Random));

    // Collections.
    form operator "list:range" = Plain(Form::Collection(Collection::Range));
    form operator "list:access" = Plain(Form::Collection(Collection::Access));
    form operator "list:add" = Plain(Form::Collection(Collection::Add));
    form operator "list:add_at" = Plain(Form::Collection(Collection::AddAt));
    form operator "list:add_all" = Plain(Form::Collection(Collection::AddAll));
    form operator "list:sublist" = Plain(Form::Collection(Collection::Slice));
    form operator "list:shuffle" = Plain(Form::Collection(Collection::Shuffle));
    form operator "list:reverse" = Plain(Form::Collection(Collection::Reverse));
    form operator "list:count" = Plain(Form::Collection(Collection::Count));
    form operator "list:index_of" = Plain(Form::Collection(Collection::IndexOf));
    form operator "list:is_member" = Plain(Form::Collection(Collection::IsMember));
    form operator "list:size" = Plain(Form::Collection(Collection::Size));
    form operator "list:is_empty" = Plain(Form::Collection(Collection::IsEmpty));
    form operator "list:remove" = Plain(Form::Collection(Collection::Remove));
    form operator "list:remove_each" = Plain(Form::Collection(Collection::RemoveEach));
    form operator "list:remove_all" = Plain(Form::Collection(Collection::RemoveAll));
    form operator "list:remove_at" = Plain(Form::Collection(Collection::RemoveAt));
    form operator "list:push_left" = Plain(Form::Collection(Collection::Push(Left)));
    form operator "list:push_right" = Plain(Form::Collection(Collection::Push(Right)));
    form operator "list:pop_left" = Plain(Form::Collection(Collection::Pop(Left)));
    form operator "list:pop_right" = Plain(Form::Collection(Collection::Pop(Right)));
    form operator "list:clear" = Plain(Form::Collection(Collection::Clear));

    // Lambdas and traversals.
    form operator "lambda" = Plain(Form::Lambda);
    form operator "eval" = Plain(Form::Eval);
    form operator "partial" = Plain(Form::Partial);
    form operator "K:map" = Plain(Form::Walk(Walk::Map(K)));
    form operator "K:indexed_map" = Plain(Form::IndexedWalk(Walk::Map(K)));
    form operator "K:merge" = Plain(Form::Walk(Walk::Merge(K)));
    form operator "K:indexed_merge" = Plain(Form::IndexedWalk(Walk::Merge(K)));
    form operator "K:safe_merge" = Plain(Form::Walk(Walk::SafeMerge(K)));
    form operator "K:indexed_safe_merge" = Plain(Form::IndexedWalk(Walk::SafeMerge(K)));
    form operator "list:filter" = Plain(Form::Walk(Walk::Filter));
    form operator "list:indexed_filter" = Plain(Form::IndexedWalk(Walk::Filter));
    form operator "list:partition" = Plain(Form::Walk(Walk::Partition));
    form operator "list:indexed_partition" = Plain(Form::IndexedWalk(Walk::Partition));
    form operator "list:foldl" = Plain(Form::Walk(Walk::Fold(Left)));
    form operator "list:foldr" = Plain(Form::Walk(Walk::Fold(Right)));
    form operator "list:sort" = Plain(Form::Walk(Walk::Sort));

    // Control.
    form operator "if" = Plain(Form::If);
    form operator "if_else" = Plain(Form::IfElse);
    form operator "ifElse" = Plain(Form::IfElseValue);
    form operator "cond" = Plain(Form::Cond);
    form operator "switch" = Plain(Form::Switch);
    form operator "while" = Plain(Form::While);
    form operator "do_while" = Plain(Form::DoWhile);
    form operator "for" = Plain(Form::For);
    form operator "for_each" = Plain(Form::ForEach);
    form operator "break!" = Plain(Form::Break);
    form operator "sequence" = Plain(Form::Sequence);
    form operator "visit!" = Plain(Form::Visit);
    form operator "jump_to!" = Plain(Form::Jump);
    form operator "done!" = Plain(Form::Done);
    form operator "end!" = Plain(Form::End);
    form operator "assert!" = Plain(Form::Assert);
    form operator "player_choice!" = Plain(Form::Choice);
    form operator "option" = Plain(Form::Option);
    form operator "event" = Plain(Form::Event);
    form operator "prompt_integer!" = Plain(Form::Prompt(Prompt::Integer));
    form operator "prompt_float!" = Plain(Form::Prompt(Prompt::Float));
    form operator "prompt_string!" = Plain(Form::Prompt(Prompt::String));
    form operator "prompt_command!" = Plain(Form::Prompt(Prompt::Command));
    form operator "allocate!" match Plain(Form::Allocate) | Operator::Allocate(_);

    /// The instruction that applies a computation to a reference, in place.
    form operator "ω!" match InPlace(form) if let omega = Plain(form),
        make if let Plain(form) = omega { InPlace(form) } else { omega };

    /// Shows a text to the player. It is never written: a text among instructions stands for it.
    form operator "display" = Operator::Display;
    /// Holds what stands between two declarations. It is never written.
    form operator "instructions" = Operator::Instructions;
    /// The field at this position of a structure.
    form operator "struct:field j" = Operator::Field(j);
    /// The address of that field, from the address of the structure.
    form operator "&struct:field j" = Operator::FieldAddress(j);
    /// The address of a member, from its index and the address of the collection.
    form operator "&list:access" = Operator::MemberAddress;
    /// An extra instruction or computation.
    form operator "extension" = Operator::Extension;

    /// The traversal that does the same, but gives its lambda no index.
    #[inline]
    function operator "unindexed(ω)" {
        "unindexed(K:indexed_map) = K:map";
        "unindexed(K:indexed_merge) = K:merge";
        "unindexed(K:indexed_safe_merge) = K:safe_merge";
        "unindexed(list:indexed_filter) = list:filter";
        "unindexed(list:indexed_partition) = list:partition";
        "unindexed(ω) = ω";
    }

    /// The traversal gives its lambda an index before a member.
    #[inline]
    function condition "ω is indexed" { "ω is indexed ⇔ unindexed(ω) ≠ ω" }

    /// The compiler works such a value out in a temporary variable, before the computation that it is a part of.
    function condition "ω is worked out beforehand" {
        "ω is worked out beforehand" if "ω ∈ {eval, min, max, clamp, rand, join_text}";
        "ω is worked out beforehand" if "ω ∈ {list:range, list:add, list:add_at, list:add_all, list:sublist,
            list:shuffle, list:reverse, list:count, list:index_of, list:is_member, list:remove, list:remove_each,
            list:remove_all, list:remove_at, list:push_left, list:push_right, list:pop_left, list:pop_right}";
        "ω is worked out beforehand" if "unindexed(ω) ∈ {K:map, K:merge, K:safe_merge, list:filter, list:partition,
            list:foldl, list:foldr, list:sort}";
    }

    /// The type of the answer to a prompt.
    #[inline]
    function type "answer(ω)" {
        "answer(prompt_integer!) = int";
        "answer(prompt_float!) = float";
        "answer(prompt_string!) = string";
        "answer(prompt_command!) = (list string)";
    }
}
