//! The little that the policies need to know about a URL.

const EMBEDDED_TYPES: [&str; 17] = [
    "avif", "bmp", "css", "eot", "gif", "ico", "jpeg", "jpg", "js", "mjs", "otf", "png", "svg",
    "ttf", "webp", "woff", "woff2",
];

/// The host, which is empty if there is none, and all that follows it.
pub(super) fn split_host(url: &str) -> (&str, &str) {
    match url.split_once("://") {
        Some((scheme, rest)) if scheme.chars().all(|c| c.is_ascii_alphabetic()) => {
            rest.find('/').map_or((rest, "/"), |slash| rest.split_at(slash))
        }
        _ => ("", url),
    }
}

fn without_query(url: &str) -> &str {
    url.split(['?', '#']).next().unwrap_or(url)
}

/// The host, then each folder of the path.
pub(super) fn folders(url: &str) -> impl Iterator<Item = &str> {
    let (host, path) = split_host(without_query(url));
    let folders = path.rsplit_once('/').map_or("", |(folders, _file)| folders);
    std::iter::once(host).chain(folders.split('/')).filter(|level| !level.is_empty())
}

/// Whether it names an image, style sheet, script or font, which load without a click.
pub(crate) fn is_embedded(url: &str) -> bool {
    without_query(url).rsplit_once('.').is_some_and(|(_, extension)| {
        EMBEDDED_TYPES.iter().any(|known| known.eq_ignore_ascii_case(extension))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_subject_is_the_host_and_the_folders() {
        let levels = |url| folders(url).collect::<Vec<_>>();
        assert_eq!(levels("http://a.example/x/y/z.html?to=/p/q"), ["a.example", "x", "y"]);
        assert_eq!(levels("/x//y/"), ["x", "y"]);
        assert_eq!(levels("https://a.example"), ["a.example"]);
        assert!(levels("1234").is_empty());
    }

    #[test]
    fn the_extension_tells_what_is_embedded() {
        assert!(is_embedded("/logo.PNG?v=2"));
        assert!(!is_embedded("/view.html?image=a.png"));
    }
}
