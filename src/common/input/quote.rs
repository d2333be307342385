//! Text from a user's file, made fit for a message.

/// The user's bytes, shortened and made safe for a terminal.
pub(crate) fn quote(text: &[u8]) -> String {
    const SHOWN: usize = 100;
    let text = String::from_utf8_lossy(text);
    let visible = |c: char| match c {
        '\t' => " ".to_owned(),
        c if c.is_control() => c.escape_default().to_string(),
        c => c.to_string(),
    };
    let shown: String = text.chars().take(SHOWN).map(visible).collect();
    if text.chars().nth(SHOWN).is_some() { shown + "..." } else { shown }
}
