//! The layout of Verilog text.

/// Joins the parts that have text, with a blank line between.
pub(super) fn paragraphs(parts: &[&str]) -> String {
    joined(parts, "\n\n")
}

pub(super) fn joined(parts: &[&str], between: &str) -> String {
    let trimmed = parts.iter().map(|part| part.trim()).filter(|part| !part.is_empty());
    trimmed.collect::<Vec<_>>().join(between)
}

pub(super) fn indent(text: &str) -> String {
    let line = |line: &str| if line.is_empty() { String::new() } else { format!("    {line}") };
    text.lines().map(line).collect::<Vec<_>>().join("\n")
}

/// `text` as it must be inside a generate block: indented, and with no generate region of its
/// own, since those do not nest.
pub(super) fn nested(text: &str) -> String {
    let mut in_region = false;
    let lines = text.lines().filter_map(|line| match line {
        "generate" | "endgenerate" => {
            in_region = line == "generate";
            None
        }
        _ if in_region => Some(line.strip_prefix("    ").unwrap_or(line)),
        _ => Some(line),
    });
    indent(&indent(&lines.collect::<Vec<_>>().join("\n")))
}
