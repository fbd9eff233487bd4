//! The pieces of HTML that the report's sections are made of.

pub fn section(title: &str, lead: &str, content: &str) -> String {
    if content.is_empty() {
        return String::new();
    }
    format!("<section><h2>{title}</h2><p class=\"lead\">{lead}</p>{content}</section>\n")
}

/// The cells must be escaped already.
pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let body: String = rows.into_iter().map(|row| format!("<tr><td>{}</tr>\n", row.join("<td>"))).collect();
    format!(
        "<div class=\"scroll\" tabindex=\"0\"><table><thead><tr><th>{}</thead>{body}</table></div>",
        header.join("<th>")
    )
}

pub fn folded(summary: &str, content: &str) -> String {
    format!("<details><summary>{summary}</summary>{content}</details>")
}
