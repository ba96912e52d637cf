//! Chapter 4: implicit conversions.

use super::typed::{Expr, Term};
use crate::notation::Type;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// What has the first type can stand for the second. Conversions do not chain: a `Char` is not a `Rational` by way
    /// of `Int`.
    #[inline]
    function condition "τ₁ ≼ τ₂" as converts {
        "τ ≼ τ";
        "untyped ≼ τ";
        "τ ≼ String";
        "Int ≼ Rational";
        "Int ≼ Complex";
        "Rational ≼ Complex";
        "Char ≼ Int";
    }

    /// An expression of the first type stands where the second is expected. If its value must change, it is run as
    /// `e As τ₂`.
    partial judgement conversion "e : τ₁ converts to τ₂", takes e: Expr, yields e: Expr, at e.bare_span(),
        noted cx.note_type(span, tau2);

    rules conversion_types for conversion {
        /// An expression that has the expected type is left as it is.
        #[manual("4_Datatypes#45-conversions")]
        "datatypes.same.type": "e : τ converts to τ" builds e_tree;

        /// Where a `T` is expected, a bare `Default` is `Default(T)`.
        #[manual("2_Expressions#26-expressions-with-and-without-type", "4_Datatypes#42-default-values")]
        "datatypes.default.type": "Default : untyped converts to τ" builds Term::Default.typed(tau, span);

        /// A value of any type can stand where a `String` is expected.
        #[manual("4_Datatypes#45-conversions"; observed)]
        "datatypes.text.type": "e : τ converts to String" builds e_tree.converted(Type::String);

        /// An `Int` can stand for a `Rational` or a `Complex`, a `Rational` for a `Complex`, and a `Char` for an `Int`.
        #[manual("4_Datatypes#45-conversions", "framework/Conversions#conversions")]
        "datatypes.convert.type": "e : τ₁ converts to τ₂" if "τ₁ ≼ τ₂" builds e_tree.converted(tau2);
    }
}
