//! The library's properties and functions.

use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// The number of characters in a text.
    primitive integer "|w|" = w.chars().count().into();

    rules properties for resume {
        /// `Length` counts the Unicode characters of a string.
        #[manual("framework/String#property-length")]
        "library.length": "String(w).Length ⟶ Int(|w|)";

        /// `Numerator` is that of the fraction in lowest terms, and carries its sign.
        #[manual("framework/Rational#property-numerator")]
        "library.numerator": "Rational(n/m).Numerator ⟶ Rational(n)";

        /// `Denominator` is that of the fraction in lowest terms, and is positive.
        #[manual("framework/Rational#property-denominator")]
        "library.denominator": "Rational(n/m).Denominator ⟶ Rational(m)";

        /// `Real` is the `a` of `a + bi`.
        #[manual("framework/Complex#property-real")]
        "library.real": "Complex(p + q i).Real ⟶ Rational(p)";

        /// `Imaginary` is the `b` of `a + bi`.
        #[manual("framework/Complex#property-imaginary")]
        "library.imaginary": "Complex(p + q i).Imaginary ⟶ Rational(q)";
    }

    rules library_functions for invoke {
        /// `Output` adds one string to the script's output.
        #[manual("5_Statements#51-function-call-statements"; observed)]
        "library.output": "Output(String(w)) ⟶ done" with "output := output, w" metered writing(w);

        /// `Sqrt` of a negative number fails.
        #[manual("2_Expressions#24-function-call-expressions")]
        "library.sqrt.negative": r#"Sqrt(Rational(q)) ⟶ fail("square root of a negative number")"# if "q < 0";

        /// `Sqrt` of the square of a fraction is exact.
        #[manual("2_Expressions#24-function-call-expressions"; observed)]
        "library.sqrt.exact": "Sqrt(Rational(q)) ⟶ Rational(p)" if "p = root(2, q)" metered seeking_root(q);

        /// Any other `Sqrt` is worked out in doubles.
        #[manual("2_Expressions#24-function-call-expressions"; observed)]
        #[otherwise]
        "library.sqrt.inexact": "Sqrt(Rational(q)) ⟶ roughly sqrt(q)" metered missing_root(q);
    }
}
