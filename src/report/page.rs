//! A self-contained HTML page of charts and tables.
