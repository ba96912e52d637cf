//! Values as the chain sees them, which is as Michelson data.

use super::Value;
use super::machine::{Control, Outcome, halt, refuse};
use crate::boundary::{self, Spelling};
use crate::statics::typed::{Builtin, Op};
use crate::tezos::{self, Micheline};
use stepwright_kernel::Refusal;
use stepwright_kernel::notation::semantics;

/// Data with its size, or why the oracle cannot write it.
pub(crate) type Encoding = Result<(Micheline, u64), Refusal>;

semantics! {
    in dynamics;

    /// Michelson data, or a Michelson type or instruction. Annotations make no difference to a rule.
    sort data "d I": Micheline, separator "; ", shown it;

    /// A value that has been written as data. The run stops with no verdict if that is too large, or would hold the
    /// code of an Archetype lambda, which only the compiler knows.
    sort encoding "D": Encoding, shown it.as_ref().map_or_else(Refusal::to_string, |(data, _)| data.to_string());
    form data "D" make D.map_or(Micheline::Seq(Vec::new()), |(data, _)| data);

    /// What has been read from data. The run stops with no verdict if that is no value.
    sort reading "Y": Result<Value, Refusal>, shown it.as_ref().map_or_else(Refusal::to_string, boundary::sketch);
    form reading "v" = Ok(v);
    form reading "some(Y)" make Y.map(|content| Some(content).into());
    form control "Y" make Y.map_or_else(refuse, Control::Value);

    /// The Michelson type that the compiler makes of a type, with no annotations.
    primitive data "layout(τ)" = boundary::michelson_type(tau);

    /// A contract's value as the compiler lays it out, with addresses and keys as strings. A lambda stays whole.
    primitive encoding "data(v : τ of P)" = boundary::encode_counted(v, tau, Spelling::Crossing(P));

    /// The value as it leaves this contract.
    #[context]
    function encoding "data(v : τ)" { "data(v : τ) = data(v : τ of this contract)" }

    /// The value as the compiler lays it out, with addresses and keys as bytes, and dates as integers.
    primitive encoding "binary_data(v : τ)" = boundary::encode_counted(v, tau, Spelling::Binary);

    /// The value of this type that is laid out as the data.
    primitive reading "d read as τ" = boundary::decode(d, tau);

    /// The value of the second type that is laid out as the same data as a contract's value.
    primitive reading "v : τ₁ of P reread as τ₂" = boundary::relabel(v, [tau1, tau2], P);

    /// Likewise for a value of this contract.
    #[context]
    function reading "v : τ₁ reread as τ₂" { "v : τ₁ reread as τ₂ = v : τ₁ of this contract reread as τ₂" }

    /// What Michelson's `PACK` makes of data.
    primitive bytes "packed(d)" = tezos::pack(d).unwrap_or_default();

    /// What has been found in packed bytes.
    sort unpacking "J": boundary::Unpacked, shown "what is unpacked";
    /// An option, with each `contract` value in it and the type that this is to take.
    form unpacking "Y with z* taking τ*" match boundary::Unpacked { option: Y, contracts: z_seq, takes: tau_seq, .. };

    /// `some` value of this type that the bytes are the packing of, or else `none`. The code of each lambda in it must
    /// be well typed, by Michelson's rules.
    primitive unpacking "b unpacked as τ" = boundary::unpack(b, tau);

    /// The contracts in an unpacked value must be there.
    #[context]
    function control "J if its contracts exist" {
        "(Y with z* taking τ*) if its contracts exist = Y" if "for each z, τ: account(z) takes τ at entrypoint(z)";
        "_ if its contracts exist = none";
    }

    form control "failed with d" make halt(Outcome::Failed(d));

    /// Ends the call with an error, which the chain sees as the Michelson data of this type.
    #[context]
    function control "failed with v : τ" {
        "failed with v : τ = failed with D" if "D = data(v : τ)" metered encoding(D);
    }

    form redex "pack(v : τ)" match (Op::Builtin(Builtin::Pack(tau)), [v]);
    form redex "unpack<τ>(v)" match (Op::Builtin(Builtin::Unpack(tau)), [v]);

    rules packing for step {
        /// `pack` gives the bytes that Michelson does, for the value as the compiler lays it out.
        #[manual("expressions/builtins#pack")]
        "builtin.pack": "pack(v : τ) ⟶ packed(D)" if "D = binary_data(v : τ)" metered encoding(D);

        /// `unpack` is `some` value if the bytes are one of that type, and otherwise `none`.
        #[manual("expressions/builtins#unpack")]
        "builtin.unpack": "unpack<τ>(b) ⟶ J if its contracts exist" if "J = b unpacked as τ"
            metered burning(super::meter::text(b.len()) * 32 + J.effort);
    }
}
