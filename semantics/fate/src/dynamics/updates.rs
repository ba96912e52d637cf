//! Applying an operator in place: load, compute, store.

use super::machine::Frame;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A computation waits for its last operand to be loaded.
    form frame "(ω v* loaded □)" = Frame::Loaded(omega, v_seq);
    form frame "(result □ for v)" = Frame::StoreAt(v);
    /// With the address of the collection, and the address for the member that leaves it.
    form frame "(popped □ from v₁ to v₂)" = Frame::Popped(v1, v2);
    /// With the address of the collection, and the address for the members that leave it.
    form frame "(parted □ from v₁ to v₂)" = Frame::Parted(v1, v2);
    form frame "(□ then C)" = Frame::Then(C);

    rules loading for step {
        /// `pop_left!` and `pop_right!` load their collection.
        #[manual("instructions-collections#pop-element")]
        "updates.pop": "(ω! v₂ v₁) ⟶ (popped □ from v₁ to v₂)[(ω loaded □)[load v₁]]"
            if "ω ∈ {list:pop_left, list:pop_right}";

        /// `partition!` loads its first collection.
        #[manual("instructions-collections#partition", "instructions-collections#partition-indexed")]
        "updates.partition": "(ω! v₀ v₂ v₁) ⟶ (parted □ from v₁ to v₂)[(ω v₀ loaded □)[load v₁]]"
            if "ω ∈ {list:partition, list:indexed_partition}";

        /// Any other instruction that changes a reference first loads it.
        #[manual("instructions-collections#collections")]
        #[otherwise]
        "updates.load": "(ω! v* v) ⟶ (result □ for v)[(ω v* loaded □)[load v]]";
    }

    rules storing for resume {
        /// The computation of the same name is applied to what was loaded.
        #[manual("instructions-collections#collections")]
        "updates.compute": "(ω v* loaded v) ⟶ (ω v* v)" metered applying();

        /// Its result is stored back.
        #[manual("instructions-collections#collections")]
        "updates.store": "(result v₁ for v₂) ⟶ store v₁ at v₂";

        /// After a pop the collection keeps the other members, and the second reference takes the one that left.
        #[manual("instructions-collections#pop-element")]
        "updates.pop.store": "(popped (v . v′) from v₁ to v₂) ⟶ (□ then store v at v₂)[store v′ at v₁]";

        /// After a partition the first collection keeps the members that passed, and the rest are added to the second.
        #[manual("instructions-collections#partition", "instructions-collections#partition-indexed")]
        "updates.partition.store":
            "(parted (v . v′) from v₁ to v₂) ⟶ (□ then (list:add_all! v′ v₂))[store v at v₁]";

        /// The second reference changes after the first.
        #[manual("instructions-collections#pop-element", "instructions-collections#partition")]
        "updates.second": "(() then C) ⟶ C";
    }
}
