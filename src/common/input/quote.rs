//! Text from a user's file, made fit for a message.

/// The user's bytes, shortened and made safe for a terminal.
pub(crate) fn quote(text: &[u8]) -> String {
    const SHOWN: usize = 100;
    let text = String::from_utf8_lossy(text).replace('\t', " ");
    let shown = escape(&text.chars().take(SHOWN).collect::<String>());
    if text.chars().nth(SHOWN).is_some() { shown + "..." } else { shown }
}

/// `text` with escapes for the characters that would act on a terminal or reorder a line.
pub(crate) fn escape(text: &str) -> String {
    let acts =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| if acts(c) { c.escape_default().collect() } else { c.to_string() })
        .collect()
}
