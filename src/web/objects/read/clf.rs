//! One line of the Common or Combined Log Format. Old servers left quotes in the request
//! unescaped, and the words before the time vary, so its fields have no fixed places.

use memchr::{memchr, memchr_iter};

use super::catalogue::whole_number;
use super::entry::{Entry, MAX_OBJECT_BYTES, Why, is_host_name, is_ip_address, split_request};

const NOT_CLF: Why = "it is not `host ident user [time] \"request\" status bytes`. Mend it";

fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// `host ident user [time] "method URL protocol" status bytes`, and perhaps `"referrer" ...`
pub(super) fn entry(text: &[u8]) -> Result<Entry<'_>, Why> {
    let bracket = memchr(b']', text).ok_or(NOT_CLF)?;
    let opening = bracket + memchr(b'"', &text[bracket..]).ok_or(NOT_CLF)?;
    let (start, quoted) = (&text[..opening], &text[opening + 1..]);
    let brackets = memchr::memrchr(b'[', start).zip(memchr::memrchr(b']', start));
    let (open, close) = brackets.filter(|(open, close)| open < close).ok_or(NOT_CLF)?;
    let (client, host) = client_and_host(&start[..open]);
    let host = host.or_else(|| words(&start[close + 1..]).find(|word| is_host_name(word)));
    let asked = Entry {
        host: host.unwrap_or_default(),
        time: &start[open + 1..close],
        client,
        ..Entry::default()
    };

    // The quote that closes the request has the status after it.
    let closes = |&at: &usize| {
        let status = words(&quoted[at + 1..]).next().unwrap_or_default();
        quoted.get(at + 1).is_some_and(u8::is_ascii_whitespace)
            && (status.len() == 3 && whole_number(status).is_some() || status == b"-")
    };
    let Some(end) = memchr_iter(b'"', quoted).find(closes) else {
        let (method, id) = split_request(&quoted[..memchr(b'"', quoted).ok_or(NOT_CLF)?]);
        return Entry { id, ..asked }.answered(Some(method), None, Err(NOT_CLF));
    };
    let (method, id) = split_request(&quoted[..end]);
    let mut parts = quoted[end + 1..].split(|&byte| byte == b'"');
    let mut numbers = words(parts.next().unwrap_or_default());
    let status = numbers.next();
    let size = match numbers.next() {
        None => Err(NOT_CLF),
        Some(b"-") => Ok(None),
        Some(digits) => {
            whole_number(digits).filter(|&size| size <= MAX_OBJECT_BYTES).map(Some).ok_or(NOT_CLF)
        }
    };
    Entry { id, referrer: parts.next().unwrap_or_default(), ..asked }.answered(
        Some(method),
        status,
        size,
    )
}

/// From the words before the time. Apache puts a virtual host before the client, lighttpd after
/// it, and others after the user.
fn client_and_host(text: &[u8]) -> (&[u8], Option<&[u8]>) {
    let mut start = words(text);
    if let [first, None | Some(b"-"), _, None] = [(); 4].map(|()| start.next()) {
        return (first.unwrap_or_default(), None);
    }
    let words: Vec<&[u8]> = words(text).collect();
    let by_place = usize::from(words.len() == 4 && words[1] != b"-");
    let client = words.iter().position(|word| is_ip_address(word)).unwrap_or(by_place);
    // Syslog's tag ends with a colon.
    let before = words[..client].last().filter(|word| !word.ends_with(b":"));
    let user = words.iter().rposition(|word| is_ip_address(word)).unwrap_or(client) + 2;
    let after = || (client + 1..words.len()).find(|&at| at != user && is_host_name(words[at]));
    (words[client], before.copied().or_else(|| after().map(|at| words[at])))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn odd_requests_in_a_server_log_are_read() {
        let read = |rest: &str| {
            let line = format!("::1 - ann [01/Jul/2024:00:00:01 -0400] {rest}");
            let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
            entry(line.as_bytes())
                .ok()
                .map(|it| (text(it.id), it.size, text(it.referrer), it.uncacheable))
        };
        let request = |id: &str, size, from: &str| Some((id.into(), size, from.into(), false));
        assert_eq!(
            read(r#""GET /a HTTP/2.0" 200 5 "/b" "x \"y\"" 7"#),
            request("/a", Some(5), "/b")
        );
        assert_eq!(read(r#""GET /a b" c" 200 -"#), request("/a b\" c", None, ""));
        assert_eq!(read(r#""GET /a HTTP/1.1" 304 180"#), request("/a", None, ""));
        for left_out in [
            r#""-" 408 -"#,
            r#""POST /a" 200 5"#,
            r#""GET /a" 404"#,
            r#""GET /a" 404 x"#,
            r#""PUT /a""#,
        ] {
            assert!(read(left_out).unwrap().3, "{left_out}");
        }
        for damaged in [r#""GET /a" 200 x"#, r#""GET /a" 200"#, r#""GET /a" 20"#, r#""GET /a"#] {
            assert_eq!(read(damaged), None, "{damaged}");
        }
    }

    #[test]
    fn a_virtual_host_is_told_from_the_client_wherever_it_stands() {
        for (start, client, host) in [
            ("pc.example", "pc.example", ""),
            ("pc.example - ann.lee", "pc.example", ""),
            ("10.0.0.1 ident ann.lee", "10.0.0.1", ""),
            ("10.0.0.1 - Ann Lee", "10.0.0.1", ""),
            ("10.0.0.1, 10.0.0.2 - ann.lee", "10.0.0.1,", ""),
            ("Mar 3 10:00:00 web.example nginx: 10.0.0.1 - -", "10.0.0.1", ""),
            ("shop.example:443 10.0.0.1 - -", "10.0.0.1", "shop.example:443"),
            ("shop pc.example - -", "pc.example", "shop"),
            ("10.0.0.9:80 ::1 - -", "::1", "10.0.0.9:80"),
            ("10.0.0.1 shop.example -", "10.0.0.1", "shop.example"),
            ("10.0.0.1 - - shop.example", "10.0.0.1", "shop.example"),
        ] {
            let found = client_and_host(start.as_bytes());
            assert_eq!(
                (found.0, found.1.unwrap_or_default()),
                (client.as_bytes(), host.as_bytes()),
                "{start}"
            );
        }
    }
}
