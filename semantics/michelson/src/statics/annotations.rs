//! Annotations. The protocol checks their spelling and their number, and otherwise reads only those of entrypoints.

use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The annotations of a node, in order.
    sort annotations "α": Vec<String>, shown it.join(" ");

    /// The annotations of an instruction.
    primitive annotations "annotations(i)" = i.annotations().to_vec();

    /// The annotations of a type.
    primitive annotations "annotations(t)" = t.annotations().to_vec();

    /// There are none.
    primitive condition "α is empty" = alpha.is_empty();

    /// There are at most j₁ variable annotations, j₂ type annotations and j₃ field annotations, and those of a kind
    /// stand together. Each is its sign alone, or its sign and a name of at most 254 letters, digits and `_ . % @`
    /// that starts with none of the last three.
    primitive condition "α is within j₁@ j₂: j₃%" = is_within(alpha, [j1, j2, j3]);

    /// The annotations, with `@` in place of each `@%` and `@%%`.
    primitive annotations "α allowing @%" = allowing(alpha, &["@%", "@%%"]);

    /// The annotations, with `%` in place of each `%@`.
    primitive annotations "α allowing %@" = allowing(alpha, &["%@"]);

    /// The instruction's name. A sequence and a macro have none.
    partial primitive operator "name(i)" = i.primitive();

    /// The instruction may have these annotations. Those of a macro are judged in its expansion.
    function condition "i admits α" {
        "_ admits α" if "α is empty";
        "i admits _" if "i is a macro";
        "PAIR j admits α ⇔ α is within 1@ 0: 0%";
        "UNPAIR j admits α ⇔ α is empty";
        "UNPAIR admits α ⇔ α allowing @% is within 2@ 0: 2%";
        "i admits α ⇔ α allowing @% is within 1@ 0: 1%" if "name(i) ∈ {CAR, CDR}";
        "i admits α ⇔ α allowing %@ is within 1@ 1: 2%" if "name(i) ∈ {PAIR, LEFT, RIGHT}";
        "i admits α ⇔ α is within 1@ 1: 0%"
            if "name(i) ∈ {UNIT, SOME, NONE, NIL, EMPTY_SET, EMPTY_MAP, EMPTY_BIG_MAP, MAP, UNPACK}";
        "i admits α ⇔ α is within 1@ 0: 1%" if "name(i) ∈ {SELF, CONTRACT, EMIT}";
        "i admits α ⇔ α is within 2@ 0: 0%" if "name(i) = CREATE_CONTRACT";
        "i admits α ⇔ α is empty"
            if "name(i) ∈ {DROP, SWAP, DIG, DUG, DIP, IF, IF_NONE, IF_LEFT, IF_CONS, LOOP, ITER, FAILWITH, NEVER}";
        "_ admits α ⇔ α is within 1@ 0: 0%";
    }

    /// The type without its first field annotation, if that is well spelt.
    primitive written_type "unlabelled(t)" = {
        let mut kept = t.annotations().to_vec();
        match kept.iter().position(|it| it.starts_with('%')).filter(|at| is_well_spelt(&kept[*at])) {
            Some(at) => {
                kept.remove(at);
                t.annotated(kept)
            }
            None => t.clone(),
        }
    };
}

fn is_well_spelt(annotation: &str) -> bool {
    let may_start = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let [b'@' | b':' | b'%', name @ ..] = annotation.as_bytes() else { return false };
    name.len() < 255 && name.first().is_none_or(may_start) && name.iter().all(|it| may_start(it) || b".%@".contains(it))
}

fn is_within(annotations: &[String], most: [usize; 3]) -> bool {
    let fits = |(sign, most): (char, usize)| {
        let places = Vec::from_iter((0..annotations.len()).filter(|at| annotations[*at].starts_with(sign)));
        places.len() <= most && places.windows(2).all(|pair| pair[0] + 1 == pair[1])
    };
    annotations.iter().all(|it| is_well_spelt(it)) && ['@', ':', '%'].into_iter().zip(most).all(fits)
}

fn allowing(annotations: &[String], special: &[&str]) -> Vec<String> {
    annotations.iter().map(|it| if special.contains(&it.as_str()) { it[..1].to_owned() } else { it.clone() }).collect()
}
