//! The notation of typing rules.

/// Writes a judgement: one function whose `match` arms are named inference rules.
///
/// The first parameter is the context, which has a field `derivation` of type [`Derivation`](crate::Derivation). The
/// header says what is matched and where it stands in the source; `shown as` says how a conclusion reads in a trace.
/// The first rule that matches decides, and it is an error in the semantics if none does. A rule is its sentence, its
/// manual sections (followed by `; observed` where the manual is silent), its id, a pattern with at most one side
/// condition (`, if …`), and premises over a conclusion:
///
/// | Premise | Holds when |
/// | --- | --- |
/// | `let PATTERN = judgement(cx, …)?;` or `judgement(cx, …)?;` | The other judgement does |
/// | `require COND, else "message";` | The condition is true |
/// | `require let PATTERN = EXPR, else "message";` | The pattern matches |
///
/// A message is a format string with its arguments. Before it may stand `at SPAN,` and `code "501",`. A rule that only
/// rejects has the body `{ reject "message" }`.
///
/// ```
/// # use stepwright_kernel::{Derivation, Refusal, Span, judgements, rule_book};
/// rule_book!(EXAMPLE_RULES);
///
/// enum Term { Zero, Successor(Box<Term>), Predecessor(Box<Term>), Hole }
/// struct Context { derivation: Derivation }
///
/// judgements! {
///     fn natural(cx: &mut Context, term: &Term) -> u32, match term, at Span::default(), shown as |n| format!("= {n}");
///
///     /// Zero is a natural.
///     #[manual("naturals#zero")]
///     "natural.zero": Term::Zero => { --- 0 }
///
///     /// The successor of a natural is one.
///     #[manual("naturals#successor")]
///     "natural.successor": Term::Successor(inner) => {
///         let n = natural(cx, inner)?;
///         ---
///         n + 1
///     }
///
///     /// Every natural but zero has a predecessor.
///     #[manual("naturals#predecessor")]
///     "natural.predecessor": Term::Predecessor(inner) => {
///         let n = natural(cx, inner)?;
///         require n > 0, else code "7", "{n} has no predecessor";
///         ---
///         n - 1
///     }
///
///     /// A hole is no natural.
///     #[manual("naturals#holes"; observed)]
///     "natural.hole": Term::Hole => { reject "fill this hole" }
/// }
///
/// # fn main() {
/// let mut cx = Context { derivation: Derivation::new(true) };
/// assert_eq!(natural(&mut cx, &Term::Successor(Box::new(Term::Zero))).unwrap(), 1);
/// let Err(Refusal::Rejected(why)) = natural(&mut cx, &Term::Predecessor(Box::new(Term::Zero))) else { panic!() };
/// assert_eq!((why.rule.unwrap().id, why.premise, why.code), ("natural.predecessor", Some("n > 0"), Some("7")));
/// assert_eq!(RULES.iter().filter(|rule| rule.can_reject).count(), 2);
/// # }
/// ```
#[macro_export]
macro_rules! judgements {
    (
        $(#[$attribute:meta])*
        $visibility:vis fn $relation:ident $(<$($lifetime:lifetime),+>)?
            ($cx:ident: $cx_type:ty $(, $parameter:ident: $parameter_type:ty)*) -> $judged:ty,
            match $subject:expr, at $span:expr $(, shown as $show:expr)?;
        $(
            $(#[doc = $doc:literal])+
            #[manual($($section:literal),+ $(; $observed:ident)?)]
            $id:literal: $pattern:pat $(, if $(let $bound:pat =)? $condition:expr)? => { $($body:tt)* }
        )+
    ) => {
        $(#[$attribute])*
        #[allow(unused_parens, clippy::redundant_guards, clippy::unit_arg)]
        $visibility fn $relation $(<$($lifetime),+>)? ($cx: $cx_type $(, $parameter: $parameter_type)*)
            -> Result<$judged, $crate::Refusal>
        {
            const RULE_IDS: &[&str] = &[$($id),+];
            let span: $crate::Span = $span;
            let node = $cx.derivation.next_node();
            let judged: Result<$judged, $crate::Refusal> = $crate::limits::with_stack(|| match $subject {
                $($pattern $(if $(let $bound =)? $condition)? => $crate::premises!(
                    (
                        $cx, span, rule, ($id, $crate::RuleKind::Static, stringify!($relation)),
                        (&[$($doc),+], &[$($section),+], $crate::is_observed!($($observed)?)), stringify!($pattern)
                    )
                    [$(concat!($("let ", stringify!($bound), " = ",)? stringify!($condition)),)?] [] false
                    $($body)*
                ),)+
                #[allow(unreachable_patterns)]
                _ => Err($cx.derivation.stuck(stringify!($relation))),
            });
            $(if let Ok(conclusion) = &judged {
                $cx.derivation.conclude(node, conclusion, $show);
            })?
            $cx.derivation.leave(node, judged.is_ok());
            judged
        }
    };
}

/// Reads a rule's body one premise at a time, gathering its printed form and its code side by side.
#[doc(hidden)]
#[macro_export]
macro_rules! premises {
    (@rejected ($cx:ident, $span:ident, $rule:ident, $($rest:tt)*) $premise:expr, ($($at:expr)?), ($($code:literal)?),
        $($message:tt)+
    ) => {
        $crate::Diagnostic::from_rule($rule, $premise, [$($at,)? $span][0], format!($($message)+))
            $(.with_code($code))?.into()
    };
    (@rule ($cx:ident, $span:ident, $rule:ident, $name:expr, $origin:expr, $subject:expr)
        [$($printed:expr,)*] [$($code:tt)*] $can_reject:tt $conclusion:expr, $result:expr
    ) => {{
        let $rule = $crate::register_rule!($name, $origin, ($subject, &[$($printed),*], $conclusion), $can_reject);
        $cx.derivation.enter($rule, $span);
        $($code)*
        $result
    }};
    ($head:tt $printed:tt $code:tt $can_reject:tt - - - $conclusion:expr) => {
        $crate::premises!(@rule $head $printed $code $can_reject stringify!($conclusion), Ok($conclusion))
    };
    ($head:tt $printed:tt $code:tt $can_reject:tt
        reject $(at $at:expr,)? $(code $number:literal,)? $message:literal $(, $argument:expr)*
    ) => {
        $crate::premises!(@rule $head $printed $code true "rejected",
            Err($crate::premises!(@rejected $head None, ($($at)?), ($($number)?), $message $(, $argument)*)))
    };
    ($head:tt [$($printed:tt)*] [$($code:tt)*] $can_reject:tt
        require let $pattern:pat = $value:expr,
        else $(at $at:expr,)? $(code $number:literal,)? $message:literal $(, $argument:expr)*; $($rest:tt)*
    ) => {
        $crate::premises!($head [$($printed)* concat!(stringify!($pattern), " = ", stringify!($value)),]
            [$($code)* let $pattern = ($value) else {
                return Err($crate::premises!(@rejected $head
                    Some(concat!(stringify!($pattern), " = ", stringify!($value))),
                    ($($at)?), ($($number)?), $message $(, $argument)*));
            };] true $($rest)*)
    };
    ($head:tt [$($printed:tt)*] [$($code:tt)*] $can_reject:tt
        require $condition:expr,
        else $(at $at:expr,)? $(code $number:literal,)? $message:literal $(, $argument:expr)*; $($rest:tt)*
    ) => {
        $crate::premises!($head [$($printed)* stringify!($condition),]
            [$($code)* let true = ($condition) else {
                return Err($crate::premises!(@rejected $head Some(stringify!($condition)),
                    ($($at)?), ($($number)?), $message $(, $argument)*));
            };] true $($rest)*)
    };
    ($head:tt [$($printed:tt)*] [$($code:tt)*] $can_reject:tt
        let $pattern:pat = $value:expr; $($rest:tt)*
    ) => {
        $crate::premises!($head [$($printed)* concat!(stringify!($pattern), " = ", stringify!($value)),]
            [$($code)* let $pattern = $value;] $can_reject $($rest)*)
    };
    ($head:tt [$($printed:tt)*] [$($code:tt)*] $can_reject:tt $premise:expr; $($rest:tt)*) => {
        $crate::premises!($head [$($printed)* stringify!($premise),] [$($code)* $premise;] $can_reject $($rest)*)
    };
}
