//! One line of Squid's access log, or of the Common and Combined Log Formats.

use memchr::{memchr, memchr_iter, memmem};

use super::builder::{Entry, MAX_OBJECT_BYTES};
use super::catalogue::whole_number;

const NOT_MODIFIED: u64 = 304;

fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

fn entry<'a>(method: &[u8], id: &'a [u8], status: &[u8], bytes: &[u8]) -> Option<Entry<'a>> {
    let status = whole_number(status)?;
    let size = match bytes {
        b"-" => None,
        digits => Some(whole_number(digits).filter(|&size| size <= MAX_OBJECT_BYTES)?),
    };
    let cacheable =
        method.eq_ignore_ascii_case(b"GET") && matches!(status, 200 | 203 | 206 | NOT_MODIFIED);
    // A "not modified" reply has no body, so its size is not the object's.
    let size = size.filter(|_| status != NOT_MODIFIED);
    Some(Entry { id, size, uncacheable: !cacheable, ..Entry::default() })
}

/// `time elapsed client result/status bytes method URL ...`
pub(super) fn squid(text: &[u8]) -> Option<Entry<'_>> {
    let mut words = words(text);
    let [time, elapsed, client, outcome, bytes, method, url] = [(); 7].map(|()| words.next());
    whole_number(time?.split(|&byte| byte == b'.').next()?)?;
    let milliseconds = whole_number(elapsed?)?;
    let (result, status) = outcome?.split_at(memchr(b'/', outcome?)?);
    let entry = entry(method?, url?, &status[1..], bytes?)?;
    // The time in which Squid served its own copy says nothing of the origin.
    let own_copy = |part: &[u8]| matches!(part, b"HIT" | b"UNMODIFIED");
    let fetched = entry.size.is_some() && !result.split(|&byte| byte == b'_').any(own_copy);
    Some(Entry {
        fetch_seconds: fetched.then(|| milliseconds as f64 / 1e3),
        time: time?,
        client: client?,
        ..entry
    })
}

/// `host ident user [time] "method URL protocol" status bytes`, and perhaps `"referrer" ...`
pub(super) fn common(text: &[u8]) -> Option<Entry<'_>> {
    let (start, after_time) = text.split_at(memchr(b']', text)?);
    let time = &start[memchr(b'[', start).unwrap_or(0)..];
    let client = words(start).next()?;
    let quoted = &after_time[memchr(b'"', after_time)? + 1..];
    // Old servers left quotes in the request unescaped; the closing one has the status after it.
    let closes = |&at: &usize| {
        let status = words(&quoted[at + 1..]).next().unwrap_or_default();
        quoted.get(at + 1).is_some_and(u8::is_ascii_whitespace)
            && status.len() == 3
            && whole_number(status).is_some()
    };
    let (request, rest) = quoted.split_at(memchr_iter(b'"', quoted).find(closes)?);
    let (method, target) = request.split_at(memchr(b' ', request).unwrap_or(0));
    let url = &target[..memmem::rfind(target, b" HTTP/").unwrap_or(target.len())];
    let mut parts = rest[1..].split(|&byte| byte == b'"');
    let mut numbers = words(parts.next()?);
    let entry = entry(method, url.trim_ascii(), numbers.next()?, numbers.next().unwrap_or(b"-"))?;
    Some(Entry { referrer: parts.next().unwrap_or_default(), time, client, ..entry })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn squid_gives_a_fetch_time_only_for_what_it_fetched() {
        let line = |result| format!("1700000000.120   250 ::1 {result} 900 GET http://a/b - X/- -");
        let (miss, hit) = (line("TCP_MISS/200"), line("TCP_MEM_HIT/200"));
        let served = Entry {
            id: b"http://a/b",
            size: Some(900),
            time: b"1700000000.120",
            client: b"::1",
            ..Entry::default()
        };
        assert_eq!(squid(hit.as_bytes()).as_ref(), Some(&served));
        assert_eq!(squid(miss.as_bytes()), Some(Entry { fetch_seconds: Some(0.25), ..served }));
        assert!(squid(line("TCP_DENIED/403").as_bytes()).unwrap().uncacheable);
    }

    #[test]
    fn odd_requests_in_a_server_log_are_read() {
        let read = |rest: &str| {
            let line = format!("::1 - ann [01/Jul/2024:00:00:01 -0400] {rest}");
            let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
            common(line.as_bytes())
                .map(|it| (text(it.id), it.size, text(it.referrer), it.uncacheable))
        };
        let request = |id: &str, size, from: &str| Some((id.into(), size, from.into(), false));
        assert_eq!(
            read(r#""GET /a HTTP/2.0" 200 5 "/b" "x \"y\"" 7"#),
            request("/a", Some(5), "/b")
        );
        assert_eq!(read(r#""GET /a b" c" 200 -"#), request("/a b\" c", None, ""));
        assert_eq!(read(r#""GET /a HTTP/1.1" 304 180"#), request("/a", None, ""));
        assert!(read(r#""-" 408 -"#).unwrap().3);
        assert!(read(r#""POST /a HTTP/1.1" 200 5"#).unwrap().3);
        assert!(read(r#""GET /a HTTP/1.1" 404"#).unwrap().3);
    }
}
