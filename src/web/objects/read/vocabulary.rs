//! The usual names of a log's columns and JSON keys. In each list the likeliest comes first.

pub(super) const ID: &[&str] = &[
    "obj_id",
    "object_id",
    "object",
    "url",
    "request_url",
    "request_uri",
    "url_original",
    "url_full",
    "client_request_uri",
    "cs_uri",
    "c_uri",
    "uri",
    "cs_uri_stem",
    "cs_uri_path",
    "key",
    "lbn",
    "lba",
    "url_path",
    "request_path",
    "client_request_path",
    "path",
];
/// Beside a column of URLs, these only number or label the rows.
pub(super) const WEAK_ID: &[&str] = &["id", "name"];
pub(super) const REQUEST: &[&str] = &["request", "request_line", "req"];
pub(super) const SIZE: &[&str] = &[
    "obj_size",
    "object_size",
    "response_size",
    "response_bytes",
    "response_body_bytes",
    "response_body_len",
    "size",
    "size_bytes",
    "bytes",
    "body_bytes_sent",
    "bytes_sent",
    "sc_bytes",
    "edge_response_bytes",
    "downstream_content_size",
    "file_size",
    "content_length",
    "length",
];
pub(super) const WHOLE_SIZE: &[&str] = &["obj_size", "object_size", "file_size"];
pub(super) const TIME: &[&str] = &[
    "time",
    "timestamp",
    "ts",
    "time_iso8601",
    "time_local",
    "datetime",
    "start_time",
    "start_utc",
    "edge_start_timestamp",
    "clock_time",
    "date",
];
pub(super) const CLIENT: &[&str] = &[
    "client",
    "client_ip",
    "c_ip",
    "remote_ip",
    "remote_addr",
    "client_id",
    "client_host",
    "remote",
    "id_orig_h",
    "user",
    "ip",
];
pub(super) const REFERRER: &[&str] =
    &["referrer", "referer", "http_referer", "http_referrer", "cs_referer", "cs_referrer"];
pub(super) const FETCH: &[&str] = &["fetch_time", "fetch", "latency", "elapsed", "duration"];
pub(super) const SERVER_FETCH: &[&str] = &["time_taken", "request_time"];
pub(super) const HOST: &[&str] = &[
    "vhost",
    "virtual_host",
    "cs_host",
    "x_host_header",
    "http_host",
    "request_host",
    "client_request_host",
    "authority",
    "server_name",
    "domain",
    "site",
    "s_sitename",
];
/// A store's keys and a disk's blocks are unique only within one of these.
pub(super) const BUCKET: &[&str] = &["bucket", "bucket_name"];
pub(super) const VOLUME: &[&str] = &["volume", "volume_id", "disk", "disk_number", "lun", "asu"];
/// Some logs call the client so.
pub(super) const HOST_OR_CLIENT: &[&str] = &["host", "hostname"];
pub(super) const QUERY: &[&str] = &["cs_uri_query", "query_string", "query", "args"];
pub(super) const METHOD: &[&str] =
    &["method", "cs_method", "request_method", "client_request_method", "http_method", "verb"];
pub(super) const STATUS: &[&str] = &[
    "status",
    "sc_status",
    "status_code",
    "response_status",
    "response_code",
    "edge_response_status",
    "downstream_status",
    "http_status",
    "response",
    "code",
];
pub(super) const RESULT: &[&str] =
    &["x_edge_result_type", "s_action", "upstream_cache_status", "cache_status"];
