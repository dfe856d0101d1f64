//! The JavaScript that wasm-bindgen writes for a module, which trunk's minifier cannot parse.

use std::collections::HashMap;

/// Drops comments and indentation, and numbers the imports, whose hashed names do not compress.
/// Returns the new text, and each import's new name.
pub fn tighten(glue: &str) -> (String, HashMap<String, String>) {
    let (mut text, mut names) = (String::new(), HashMap::new());
    let is_code = |line: &&str| !line.is_empty() && !["//", "/*", "*"].iter().any(|start| line.starts_with(start));
    for line in glue.lines().map(str::trim).filter(is_code) {
        match line.split_once(": function(").filter(|(name, _)| name.starts_with("__wb") && !name.contains(' ')) {
            Some((name, rest)) => {
                let short = format!("i{}", names.len());
                text += &format!("{short}:function({rest}");
                names.insert(name.to_owned(), short);
            }
            None => text += line,
        }
        text.push('\n');
    }
    (text, names)
}

#[test]
fn only_comments_spaces_and_import_names_change() {
    let (text, names) = tighten(
        "/**\n * Why.\n */\nconst all = {\n\n    __wbg_log_0f3a: function(a) {\n        // How.\n        log('//', a);\n    },\n};",
    );
    assert_eq!(text, "const all = {\ni0:function(a) {\nlog('//', a);\n},\n};\n");
    assert_eq!(names["__wbg_log_0f3a"], "i0");
}
