//! One request as a line of text gives it, and the rules that every web log shares.

use memchr::{memchr, memmem};

use super::catalogue::whole_number;
use crate::common::input::{quote, starts_with_error_value};

/// Sizes up to this are exact as floating-point numbers.
pub(super) const MAX_OBJECT_BYTES: u64 = 1 << 50;
const PARTIAL_CONTENT: u64 = 206;
const NOT_MODIFIED: u64 = 304;
const METHODS: [&str; 10] =
    ["GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS", "PATCH", "CONNECT", "TRACE", "PROPFIND"];
/// How exports write that a value is unknown.
const GAPS: [&[u8]; 7] = [b"", b"-", b"NA", b"N/A", b"NaN", b"null", b"None"];

/// The cause and the mend.
pub(super) type Why = &'static str;

#[derive(Debug, Default, PartialEq)]
pub(super) struct Entry<'a> {
    /// These three make up the object's name.
    pub host: &'a [u8],
    pub id: &'a [u8],
    pub query: &'a [u8],
    pub size: Option<u64>,
    /// `size` is of a part of the object: a range, or a key without its value.
    pub is_part: bool,
    pub fetch_seconds: Option<f64>,
    pub referrer: &'a [u8],
    pub time: &'a [u8],
    pub client: &'a [u8],
    /// The method or the status is one that a cache would not store.
    pub uncacheable: bool,
}

impl<'a> Entry<'a> {
    /// With what a log says of the answer. A line that is left out anyway need not have a size.
    #[inline]
    pub fn answered(
        self,
        method: Option<&[u8]>,
        status: Option<&[u8]>,
        size: Result<Option<u64>, Why>,
    ) -> Result<Self, Why> {
        let is_get = method.is_none_or(|method| method.eq_ignore_ascii_case(b"GET"));
        let code = match status {
            None => Some(200),
            Some(b"-") => None,
            Some(_) if !is_get => None,
            Some(text) => {
                Some(status_code(text).ok_or("its status is missing or no number. Mend it")?)
            }
        };
        let uncacheable =
            !is_get || !matches!(code, Some(200 | 203 | PARTIAL_CONTENT | NOT_MODIFIED));
        let size = match size {
            // A "not modified" reply has no body, so its size is not the object's.
            _ if code == Some(NOT_MODIFIED) => None,
            Err(_) if uncacheable => None,
            size => size?,
        };
        Ok(Self { size, is_part: code == Some(PARTIAL_CONTENT), uncacheable, ..self })
    }

    /// The object's name: its id, as a whole URL if the log has the host or the query apart.
    #[inline]
    pub fn name<'b>(&self, room: &'b mut Vec<u8>) -> &'b [u8]
    where
        'a: 'b,
    {
        let is_absent = |part: &[u8]| matches!(part, b"" | b"-");
        if is_absent(self.host) && is_absent(self.query) {
            return self.id;
        }
        room.clear();
        let is_path = self.id.starts_with(b"/");
        if !is_absent(self.host) && (is_path || memmem::find(self.id, b"://").is_none()) {
            room.extend(b"http://");
            room.extend(bare_host(self.host).iter().map(u8::to_ascii_lowercase));
            room.extend((!is_path).then_some(b'/'));
        }
        room.extend(self.id);
        if !is_absent(self.query) && !self.id.contains(&b'?') {
            room.extend((!self.query.starts_with(b"?")).then_some(b'?'));
            room.extend(self.query);
        }
        room
    }

    /// For a message.
    pub fn describe(&self) -> String {
        let size = self.size.map_or("with no size".into(), |size| format!("of size {size}"));
        let part = if self.is_part { "a part of " } else { "" };
        format!("a request for {part}`{}`, {size}", quote(self.name(&mut Vec::new())))
    }
}

#[inline]
pub(super) fn is_gap(field: &[u8]) -> bool {
    !field.first().is_some_and(u8::is_ascii_digit)
        && (GAPS.iter().any(|gap| field.eq_ignore_ascii_case(gap))
            || starts_with_error_value(field))
}

/// Of `200`, of Squid's `TCP_MISS/200`, or of a spreadsheet's `200.0` or `2.00E+02`.
pub(super) fn status_code(text: &[u8]) -> Option<u64> {
    let code = text.rsplit(|&byte| byte == b'/').next()?;
    let as_real = || {
        let value: f64 = str::from_utf8(code).ok()?.parse().ok()?;
        (value >= 0.0 && value.fract() == 0.0).then_some(value as u64)
    };
    whole_number(code).or_else(as_real).filter(|&code| code < 1000)
}

pub(super) fn is_status(text: &[u8]) -> bool {
    status_code(text).is_some_and(|code| (100..600).contains(&code))
}

pub(super) fn is_method(text: &[u8]) -> bool {
    METHODS.iter().any(|method| text.eq_ignore_ascii_case(method.as_bytes()))
}

/// The method and the URL of `GET /a HTTP/1.1`.
pub(super) fn split_request(request: &[u8]) -> (&[u8], &[u8]) {
    let (method, target) = request.split_at(memchr(b' ', request).unwrap_or(0));
    (method, target[..memmem::rfind(target, b" HTTP/").unwrap_or(target.len())].trim_ascii())
}

pub(super) fn is_request(text: &[u8]) -> bool {
    is_method(split_request(text).0)
}

pub(super) fn is_path(text: &[u8]) -> bool {
    text.starts_with(b"/")
}

pub(super) fn is_url(text: &[u8]) -> bool {
    is_path(text)
        || memmem::find(text, b"://")
            .is_some_and(|at| text[..at].iter().all(u8::is_ascii_alphabetic))
}

/// Without the label and quotes of `host="a.example"`.
fn bare_host(text: &[u8]) -> &[u8] {
    match &text[memchr(b'=', text).map_or(0, |at| at + 1)..] {
        [b'"', inside @ .., b'"'] => inside,
        bare => bare,
    }
}

/// Such as `a.example` or `a.example:443`, and not an address.
pub(super) fn is_host_name(text: &[u8]) -> bool {
    let mut parts = bare_host(text).splitn(2, |&byte| byte == b':');
    let (name, port) = (parts.next().unwrap_or_default(), parts.next());
    let last = name.rsplit(|&byte| byte == b'.').next().unwrap_or_default();
    (2..name.len()).contains(&last.len())
        && last.iter().all(u8::is_ascii_alphabetic)
        && name.iter().all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(byte))
        && port.is_none_or(|port| whole_number(port).is_some())
}

pub(super) fn is_ip_address(text: &[u8]) -> bool {
    let text = str::from_utf8(text).unwrap_or_default().trim_end_matches(',');
    text.parse::<std::net::IpAddr>().is_ok()
}
