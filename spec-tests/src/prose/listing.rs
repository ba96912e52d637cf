//! Recognises what authors put in a fence that is not meant as a program.

/// What a text that does not parse is instead. Its strings are blanked.
pub(super) fn kind(code: &str) -> Option<&'static str> {
    let code = &*pattern!(r#""[^"]*""#).replace_all(code.trim(), "\"");
    let is_production = pattern!(r"^<?[a-z][a-z_-]*>?\s*=\s").is_match(code)
        && pattern!(r#"(?m)^\s*\||(\b[a-z_]+|["\]}])[ \t]+(["\[{]|[a-z_]+\b)"#).is_match(code)
        && !pattern!(r"[A-Z]|:=|\b\d").is_match(code);
    let kinds = [
        ("a grammar", is_production || code.contains("::=")),
        (
            "a shell session",
            pattern!(r"^(\$ |> |(npm|npx|cd|java|dotnet|[\w]+-(cli|client)|archetype -) ?)").is_match(code),
        ),
        (
            "Michelson",
            pattern!(
                r"^\{?\s*(parameter|storage|code)\b|^\{?\s*[A-Z_]{3,}( [^;\n]*)?;\s*[A-Z_]{3,}\b|^\(?(pair|or) \("
            )
            .is_match(code),
        ),
        ("a message", pattern!(r#"^(?i:error|warning|fatal|file "|line \d)[^;=]*$|^\S+:\d+(:\d+)?:"#).is_match(code)),
        (
            "a signature",
            pattern!(r"^[\w.]+(<[^(]*>)?\s*\(\s*(\w+ (:|As) .*\)|\)\s*(:|As|->) )[^;{]*$|^Func \w+\(.*\)( As \w+)?$")
                .is_match(code),
        ),
    ];
    kinds.into_iter().find(|(_, is)| *is).map(|(kind, _)| kind)
}

/// Whether a text starts as a sentence does, and has none of the signs of code.
pub(super) fn is_prose(code: &str) -> bool {
    pattern!(r"^\s*[A-Za-z][\w']*:? [A-Za-z][^=;]*$").is_match(code)
}
