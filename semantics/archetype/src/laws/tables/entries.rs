//! The sections of an entry. The last one is the start of the effect.

use crate::laws::conditions::*;
use stepwright_kernel::{Law, laws};

pub(super) static LAWS: &[Law] = laws! {
    /// `no transfer` requires that nothing is transferred.
    #[manual("declarations/entrypoint#no-transfer")]
    "entry.no-transfer": "no transfer effect { body }"
        <=> r#"effect { do_require(transferred = 0tz, "NO_TRANSFER"); body }"#;

    /// `no transfer` can have an error of its own.
    #[manual("declarations/entrypoint#no-transfer")]
    "entry.no-transfer.error": "no transfer otherwise e effect { body }"
        <=> "effect { do_require(transferred = 0tz, e); body }";

    /// `sourced by` an address requires `source` to be that address.
    #[manual("declarations/entrypoint#sourced-by")]
    "entry.sourced-by": "sourced by a effect { body }"
        <=> r#"effect { do_require(source = a, "INVALID_SOURCE"); body }"#;

    /// `sourced by` can have an error of its own.
    #[manual("declarations/entrypoint#sourced-by")]
    "entry.sourced-by.error": "sourced by a otherwise e effect { body }"
        <=> "effect { do_require(source = a, e); body }";

    /// `called by` an address requires `caller` to be that address.
    #[manual("declarations/entrypoint#called-by")]
    "entry.called-by": "called by a effect { body }" <=> r#"effect { do_require(caller = a, "INVALID_CALLER"); body }"#;

    /// `called by` can have an error of its own.
    #[manual("declarations/entrypoint#called-by")]
    "entry.called-by.error": "called by a otherwise e effect { body }" <=> "effect { do_require(caller = a, e); body }";

    /// `called by` two addresses allows either.
    #[manual("declarations/entrypoint#called-by")]
    "entry.called-by.either": "called by a or b effect { body }"
        <=> r#"effect { do_require(caller = a or caller = b, "INVALID_CALLER"); body }"#;

    /// `called by` an asset allows its keys.
    #[manual("declarations/entrypoint#called-by")]
    "entry.called-by.asset": "called by A effect { body }"
        <=> r#"effect { do_require(A.contains(caller), "INVALID_CALLER"); body }"#;

    /// `state is` requires that state.
    #[manual("declarations/entrypoint#state-is")]
    "entry.state-is": "state is S effect { body }" <=> r#"effect { do_require(state = S, "INVALID_STATE"); body }"#;

    /// `state is` can have an error of its own.
    #[manual("declarations/entrypoint#state-is")]
    "entry.state-is.error": "state is S otherwise e effect { body }" <=> "effect { do_require(state = S, e); body }";

    /// The only item of `constant` is a `const` that starts the effect.
    #[manual("declarations/entrypoint#constant")]
    "entry.constant": "constant { x is a } effect { body }" <=> "effect { const x = a; body }";

    /// The last item of `constant` is a `const` that starts the effect.
    #[manual("declarations/entrypoint#constant")]
    "entry.constant.last": "constant { s; x is a } effect { body }" <=> "constant { s } effect { const x = a; body }";

    /// The only item of `constant` is a `const` with `?=` that starts the effect.
    #[manual("declarations/entrypoint#constant")]
    "entry.constant.unwrap": "constant { x ?is o otherwise e } effect { body }" <=> "effect { const x ?= o : e; body }";

    /// The last item of `constant` is a `const` with `?=` that starts the effect.
    #[manual("declarations/entrypoint#constant")]
    "entry.constant.unwrap.last": "constant { s; x ?is o otherwise e } effect { body }"
        <=> "constant { s } effect { const x ?= o : e; body }";

    /// The only item of `require` is a `do_require` that starts the effect.
    #[manual("declarations/entrypoint#require")]
    "entry.require": "require { l : p otherwise e } effect { body }"
        <=> "effect { do_require(p, e); body }", with l = new_label();

    /// The last item of `require` is a `do_require` that starts the effect.
    #[manual("declarations/entrypoint#require")]
    "entry.require.last": "require { s; l : p otherwise e } effect { body }"
        <=> "require { s } effect { do_require(p, e); body }", with l = new_label();

    /// The only item of `fail if` is a `do_fail_if` that starts the effect.
    #[manual("declarations/entrypoint#fail-if")]
    "entry.fail-if": "fail if { l : p with e } effect { body }"
        <=> "effect { do_fail_if(p, e); body }", with l = new_label();

    /// The last item of `fail if` is a `do_fail_if` that starts the effect.
    #[manual("declarations/entrypoint#fail-if")]
    "entry.fail-if.last": "fail if { s; l : p with e } effect { body }"
        <=> "fail if { s } effect { do_fail_if(p, e); body }", with l = new_label();

    /// The default error of `require` has the label in it.
    #[manual("declarations/entrypoint#require")]
    "entry.require.default": "l : p"
        <=> r#"l : p otherwise ("INVALID_CONDITION", n)"#, with n = quoted(l), if spells(n, l);

    /// The default error of `fail if` has the label in it.
    #[manual("declarations/entrypoint#fail-if")]
    "entry.fail-if.default": "l : p" <=> r#"l : p with ("INVALID_CONDITION", n)"#, with n = quoted(l), if spells(n, l);
};
