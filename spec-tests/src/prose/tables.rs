//! Says in a sentence what each row of a table says, as far as its headings tell.

use super::passages::plain;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    /// What the row is about: a name, an expression or a call.
    Subject,
    /// Something that the run starts with.
    Given,
    Caller,
    Amount,
    Value,
    Initial,
    Type,
    Output,
    Failure,
    /// The value of what the heading names.
    Named,
    /// A step or a condition, to which the rest of the row is subject.
    Occasion,
    Other,
}

fn cells(row: &str) -> Vec<String> {
    let row = row.trim().replace("\\|", "\0");
    let row = row.strip_prefix('|').unwrap_or(&row);
    row.strip_suffix('|').unwrap_or(row).split('|').map(|cell| plain(&cell.replace('\0', "|"))).collect()
}

fn column(heading: &str, is_first: bool) -> Column {
    let heading = heading.to_lowercase();
    let kinds = [
        (
            pattern!(r"^(note|comment|why|reason|remark|explanation|description|meaning|purpose|#$|no\.?$)"),
            Column::Other,
        ),
        (pattern!(r"^(step|iteration|round|pass|turn|condition|when|if|case|situation|time)"), Column::Occasion),
        (pattern!(r"^(caller|sender|who|called by|from)$"), Column::Caller),
        (pattern!(r"^(amount|transferred|sent|tez)( sent)?$"), Column::Amount),
        (pattern!(r"^(parameter|argument)$|^(initial|old|starting) storage|^storage (before|in)"), Column::Given),
        (pattern!(r"`.*\bbefore\b|\bbefore\b.*`"), Column::Given),
        (pattern!(r"`|storage|^state\b|^stack\b|^top\b"), Column::Named),
        (pattern!(r"\btype\b"), Column::Type),
        (pattern!(r"initial|start|before|default"), Column::Initial),
        (pattern!(r"output|print|display|shown|shows|text"), Column::Output),
        (pattern!(r"error|fail"), Column::Failure),
        (
            pattern!(r"value|result|evaluates|return|gives|yields|after|final|end|outcome|holds|effect|^is$"),
            Column::Value,
        ),
        (pattern!(r"expr|code|call|variable|name|example|computation|statement|operation|field"), Column::Subject),
    ];
    match kinds.into_iter().find(|(words, _)| words.is_match(&heading)).map(|(_, kind)| kind) {
        None | Some(Column::Value | Column::Output) if is_first => Column::Subject,
        Some(Column::Named) if is_first => Column::Given,
        kind => kind.unwrap_or(Column::Other),
    }
}

/// The first row has the headings, and the second the rule under them.
pub(super) fn sentences(rows: &[(Range<usize>, &str)]) -> Vec<(Range<usize>, String)> {
    let headings = cells(rows[0].1);
    let columns: Vec<_> = headings.iter().enumerate().map(|(index, it)| column(it, index == 0)).collect();
    let sentence = |(at, row): &(Range<usize>, &str)| {
        let cells = cells(row);
        let filled =
            columns.iter().zip(&headings).zip(&cells).map(|((kind, heading), cell)| (*kind, &**heading, &**cell));
        let filled: Vec<_> = filled.filter(|(.., cell)| cell.contains(|it| !" -–—".contains(it))).collect();
        Some((at.clone(), row_as_sentence(&filled)?))
    };
    rows.iter().skip(2).filter_map(sentence).collect()
}

fn row_as_sentence(cells: &[(Column, &str, &str)]) -> Option<String> {
    let subject = cells.iter().find(|cell| cell.0 == Column::Subject).map(|cell| cell.2);
    let is_call = subject.is_some_and(|it| it.contains('('));
    let (mut scene, mut claims) = (Vec::new(), Vec::new());
    for &(kind, heading, cell) in cells {
        let name = pattern!(r"`[^`]+`|(?i:storage|state|stack|top|parameter|argument)").find(heading);
        let name = name.map_or("", |it| it.as_str());
        let is_value = pattern!(r#"^([`"'\d(\[{-]|\S+$)"#).is_match(cell)
            && !pattern!(r"(?i)^`[^`]+` (is|=|becomes|stays)|^(fail|error|rejected|succe|ok$|unchanged)")
                .is_match(cell);
        let it = subject.unwrap_or("it");
        match kind {
            Column::Subject | Column::Other => {}
            Column::Occasion if subject.is_some() && cell.parse::<u32>().is_ok() => {}
            Column::Occasion => scene.push(format!("when {heading} is {cell},")),
            Column::Given => scene.push(format!("with {name} = {cell},")),
            Column::Caller => scene.push(format!("from the caller {cell},")),
            Column::Amount => scene.push(format!("sending {cell},")),
            Column::Failure if pattern!(r"(?i)^(none|no|ok|n/a)$").is_match(cell) => {}
            Column::Failure if pattern!(r"^`?\d{3}`?$").is_match(cell) => claims.push(format!("{it} is error {cell}")),
            Column::Failure if is_value => claims.push(format!("{it} fails with {cell}")),
            Column::Type => claims.push(format!("{it} has type {cell}")),
            Column::Output if is_value || !cell.contains('`') => claims.push(format!("{it} prints {cell}")),
            Column::Named if is_value => claims.push(format!("{name} is {cell}")),
            Column::Initial if is_value => claims.push(format!("{it} starts at {cell}")),
            Column::Value if is_value => claims.push(format!("{it} {} {cell}", if is_call { "gives" } else { "is" })),
            _ if pattern!(r"(?i)^(an? )?((compil\S+|type|syntax) )?(error|rejected)").is_match(cell) => {
                claims.push(format!("{it} is {cell}"))
            }
            _ if cell.starts_with('`') => claims.push(cell.to_owned()),
            _ => claims.push(format!("{it} {cell}")),
        }
    }
    // A call is made once, however many cells speak of it.
    if let Some(subject) = subject.filter(|it| !claims.first().is_some_and(|first| first.starts_with(it))) {
        scene.push(format!("after {subject},"));
    }
    let again = |claim: &String| match subject.and_then(|it| claim.strip_prefix(it)) {
        Some(rest) if is_call => format!("it{rest}"),
        _ => claim.clone(),
    };
    let said: Vec<_> = claims.first().cloned().into_iter().chain(claims.iter().skip(1).map(again)).collect();
    (!said.is_empty()).then(|| format!("{} {}", scene.join(" "), said.join(", and ")).trim().to_owned())
}

#[cfg(test)]
mod tests {
    fn said(table: &str) -> Vec<String> {
        let rows: Vec<_> = table.lines().map(|row| (0..0, row)).collect();
        super::sentences(&rows).into_iter().map(|(_, text)| text).collect()
    }

    #[test]
    fn the_headings_say_what_a_cell_is() {
        assert_eq!(
            said("| Name | Type | Value | Why |\n|-|\n| `a` | `nat` | 3 | So |"),
            ["`a` has type `nat`, and `a` is 3"]
        );
        assert_eq!(said("| Call | `n` after |\n|-|\n| `up(2)` | `2` |"), ["after `up(2)`, `n` is `2`"]);
        assert_eq!(said("| Operator | Meaning |\n|-|\n| `+` | Adds |"), [""; 0]);
    }
}
