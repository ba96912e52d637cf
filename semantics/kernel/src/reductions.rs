//! The notation of reduction rules.

/// Writes a reduction relation: one function whose `match` arms are named rules.
///
/// The parameters before the `;` are matched; those after it are in scope in every rule. A rule is its sentence, its
/// manual sections (followed by `; observed` where the manual is silent), its id, a pattern, any number of side
/// conditions (`, if COND` or `, if let PATTERN = EXPR`) and a conclusion. The first rule that applies fires. The
/// function answers `None` when none does: the machine is stuck.
///
/// ```
/// # use stepwright_kernel::{reductions, rule_book};
/// rule_book!(EXAMPLE_RULES);
///
/// reductions! {
///     fn divide(a: i64, b: i64; log: &mut Vec<i64>) -> Result<i64, &'static str>;
///
///     /// Division by anything but zero gives the quotient.
///     #[manual("numbers#division")]
///     "number.divide": (a, b), if let Some(quotient) = a.checked_div(b) => Ok(quotient);
///
///     /// Division by zero fails, and logs the dividend.
///     #[manual("numbers#division"; observed)]
///     "number.divide.zero": (a, 0) => { log.push(a); Err("division by zero") };
/// }
///
/// # fn main() {
/// let fired = divide(7, 2, &mut vec![]).unwrap();
/// assert_eq!((fired.rule.id, fired.next), ("number.divide", Ok(3)));
/// assert_eq!(fired.rule.premises(), ["let Some(quotient) = a.checked_div(b)"]);
/// assert!(divide(i64::MIN, -1, &mut vec![]).is_none());
/// assert_eq!(RULES.len(), 2);
/// # }
/// ```
#[macro_export]
macro_rules! reductions {
    (
        $(#[$attribute:meta])*
        $visibility:vis fn $relation:ident $(<$($lifetime:lifetime),+>)?
            ($($subject:ident: $subject_type:ty),+ $(; $($context:ident: $context_type:ty),+)?) -> $next:ty;
        $(
            $(#[doc = $doc:literal])+
            #[manual($($section:literal),+ $(; $observed:ident)?)]
            $id:literal: $pattern:pat $(, if $(let $bound:pat =)? $condition:expr)* => $conclusion:expr;
        )+
    ) => {
        $(#[$attribute])*
        #[allow(unused_parens, clippy::double_parens, clippy::nonminimal_bool, clippy::redundant_guards)]
        $visibility fn $relation $(<$($lifetime),+>)?
            ($($subject: $subject_type),+ $($(, $context: $context_type)+)?) -> Option<$crate::Fired<$next>>
        {
            const RULE_IDS: &[&str] = &[$($id),+];
            match ($($subject),+) {
                $($pattern if true $(&& $(let $bound =)? $condition)* => Some($crate::Fired {
                    rule: $crate::register_rule!(
                        ($id, $crate::RuleKind::Dynamic, stringify!($relation)),
                        (&[$($doc),+], &[$($section),+], $crate::is_observed!($($observed)?)),
                        (
                            stringify!($pattern),
                            &[$(concat!($("let ", stringify!($bound), " = ",)? stringify!($condition))),*],
                            stringify!($conclusion)
                        ),
                        false
                    ),
                    next: $conclusion,
                }),)+
                _ => None,
            }
        }
    };
}
