//! Small tables in the manner of ERPs' exports. `erp/cases.json` has the right reading of each, and why.

mod common;

use serde_json::Value;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/erp");

/// These cannot be read without an answer, and must be refused with these words.
const ASKED: [(&str, &str); 3] = [
    ("routing-no-operations.csv", "--machines steps"),
    ("machines-per-day.csv", "--working-days"),
    ("mrp-blocks.csv", "one row for each product"),
];
/// And these are told of, where a reading is not enough.
const TOLD: [(&str, &str); 1] = [("routing-fixed-time.csv", "A fixed time was read as a set-up time")];

fn words(value: &Value) -> Vec<String> {
    value.as_array().into_iter().flatten().filter_map(Value::as_str).map(str::to_owned).collect()
}

/// The commands to pipe into one another, and the figures wanted of the last, by path.
fn case(file: &str, case: &Value) -> (Vec<Vec<String>>, Vec<(String, Value)>) {
    let wanted = case["want"].as_object().unwrap().clone().into_iter();
    if case["run"].is_array() {
        return (
            words(&case["run"]).iter().map(|line| line.split(' ').map(str::to_owned).collect()).collect(),
            wanted.collect(),
        );
    }
    let command = match case["into"].as_str() {
        Some(into) => vec!["import", file, "--into", into],
        None => vec!["fit", file, "--json"],
    };
    let command = command.into_iter().map(str::to_owned).chain(words(&case["flags"])).collect();
    let of_product = |(name, figures): (String, Value)| {
        let figures = figures.as_object().unwrap().clone().into_iter();
        figures.map(move |(path, figure)| (format!("products/{name}/{path}"), figure))
    };
    (vec![command], wanted.flat_map(of_product).collect())
}

fn matches(found: &Value, wanted: &Value) -> bool {
    match (found, wanted) {
        (Value::Array(found), Value::Array(wanted)) => {
            found.len() == wanted.len() && found.iter().zip(wanted).all(|(one, other)| matches(one, other))
        }
        (_, Value::Object(wanted)) if wanted.contains_key(">") => found.as_f64() > wanted[">"].as_f64(),
        (Value::Object(found), Value::Object(wanted)) => {
            found.len() == wanted.len()
                && wanted.iter().all(|(key, wanted)| found.get(key).is_some_and(|found| matches(found, wanted)))
        }
        _ => found.as_f64().zip(wanted.as_f64()).is_some_and(|(found, wanted)| (found - wanted).abs() < 1e-6),
    }
}

/// The last command's output if all succeed, and all that they said.
fn pipe(commands: &[Vec<String>]) -> (Option<Value>, String) {
    let (mut output, mut said) = (String::new(), String::new());
    for command in commands {
        let is_file = |word: &String| word.contains('.');
        let arguments = Vec::from_iter(
            command.iter().map(|word| if is_file(word) { format!("{FOLDER}/{word}") } else { word.clone() }),
        );
        let done = common::run(&Vec::from_iter(arguments.iter().map(String::as_str)), &output);
        said += &String::from_utf8(done.stderr).unwrap();
        if !done.status.success() {
            return (None, said);
        }
        output = String::from_utf8(done.stdout).unwrap();
    }
    (serde_json::from_str(&output).ok(), said)
}

#[test]
fn each_is_read_right_or_asked_about() {
    let cases: Value = serde_json::from_str(include_str!("erp/cases.json")).unwrap();
    let cases = cases.as_object().unwrap();
    assert_eq!(cases.len(), 36);
    for (file, stated) in cases {
        let (commands, wanted) = case(file, stated);
        let (answer, said) = pipe(&commands);
        let words_of =
            |list: &[(&str, &'static str)]| list.iter().find(|(listed, _)| listed == file).map(|(_, words)| *words);
        if let Some(words) = words_of(&ASKED) {
            assert!(answer.is_none() && said.contains(words), "{file}: {said}");
        } else if let Some(words) = words_of(&TOLD) {
            assert!(answer.is_some() && said.contains(words), "{file}: {said}");
        } else {
            let answer = answer.unwrap_or_else(|| panic!("{file}: {said}"));
            for (path, wanted) in wanted {
                let found = common::at(&answer, &path);
                assert!(matches(found, &wanted), "{file}: {path} is {found}, not {wanted}");
            }
        }
    }
}

#[test]
fn those_that_are_asked_about_are_read_right_once_answered() {
    let import = |file: &str, flags: &str| {
        let line = format!("import {file} --into works.json {flags}");
        pipe(&[line.split(' ').map(str::to_owned).collect()]).0.unwrap()
    };
    let steps = import("routing-no-operations.csv", "--machines steps");
    assert!(matches(common::at(&steps, "products/Stool/steps"), &serde_json::json!([{"Saw": 0.1}, {"Press": 0.2}])));
    assert_eq!(common::at(&import("machines-per-day.csv", "--working-days 5"), "machines/Press/capacity"), 80.0);
}
