//! Calls of views.

use super::machine::Frame;
use super::{Value, show};
use crate::statics::typed::{Chain, Op};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form redex "call_view<τ₂>(v₀, w, v : τ₁)" match (Op::Chain(Chain::CallView(w, types)), [v, v0])
        if let [tau1, tau2] = &**types, printed {
            let operands = [v0.clone(), Value::from(w), v.clone()];
            show::listed([&format!("call_view<{tau2}>("), ", ", ")"], &operands, out)
        };

    /// One of the contract's own views. It has the type that it declares and the one that the call states, and the
    /// store and the context of its caller.
    #[placed]
    form frame "□ : τ₁ viewed as τ₂ from Σ₁, Σ₂" match Frame::Viewer(_, caller)
        if let (tau1, tau2, Sigma1, Sigma2) = &**caller,
        make Frame::Viewer(span, Box::new((tau1, tau2, Sigma1, Sigma2))),
        printed { out.hole(); out.write(format_args!(" viewed as {tau2}")) };

    /// The contract's view of this name.
    partial primitive callee "the view w of P" = P.interface.views.iter().find(|it| it.name == w).map(|it| &**it);

    /// The Michelson type and the result of another contract's view of this name.
    partial primitive data* "the view w of W" = W.views.get(w).map(|(ty, result)| vec![ty.clone(), result.clone()]);

    /// The contract's own view of this name, if the address is the contract's and the types are laid out as the view's.
    #[context]
    function callee "own_view(z, w, τ₁, τ₂)" {
        "own_view(z, w, τ₁, τ₂) = h" if "account(z) = self", "h = the view w of this contract",
            "layout(τ₁) = layout(parameter(h))", "layout(τ₂) = layout(result(h))";
    }

    /// The oracle could not write the value as data, or could not read it back.
    primitive condition "Y is no value" = Y.is_err();

    #[last]
    rules view_calls for step {
        /// Where a contract runs alone, a view of its own runs on the storage as the call found it, with the contract
        /// as its caller. If the view fails, so does the call.
        #[manual("expressions/builtins#call_view", "declarations/view#top"; observed)]
        "view.call.own":
            "call_view<τ₂>(z, w, v : τ₁) ⟶ (s[x* ↦ v′] called from Σ) : result(h) viewed as τ₂ from Σ₁, Σ₂"
                if "h = own_view(z, w, τ₁, τ₂)", "code(h) = x* -> s", "v′ = v : τ₁ reread as parameter(h)",
                    "Σ = ρ", "Σ₁ = σ", "Σ₂ = context"
                with "ρ := ∅", "σ := σ₀", "context := Σ₂[caller ↦ Σ₂(self_address)][transferred ↦ 0 utz]"
                metered entering()
            or "call_view<τ₂>(z, w, v : τ₁) ⟶ Y"
                if "h = own_view(z, w, τ₁, τ₂)", "Y = v : τ₁ reread as parameter(h)", "Y is no value";

        /// A view of another contract gives the result that the world describes, if that has the type stated.
        #[manual("expressions/builtins#call_view", "declarations/external-contract#view")]
        "view.call.other": "call_view<τ₂>(z, w, v : τ₁) ⟶ some(d read as τ₂)"
            if "the view w of world(account(z)) = ⟨layout(τ₂), d⟩";

        /// `call_view` gives `none` if the address has no view of that name and type.
        #[manual("expressions/builtins#call_view")]
        #[otherwise]
        "view.call.missing": "call_view<τ₂>(z, w, v : τ₁) ⟶ none";
    }

    rules view_results for resume {
        /// The caller of a view goes on with `some` result, and its own storage.
        #[manual("expressions/builtins#call_view")]
        "view.leave": "v : τ₁ viewed as τ₂ from Σ₁, Σ₂ ⟶ some(v : τ₁ reread as τ₂)" with "σ := Σ₁", "context := Σ₂";
    }
}
