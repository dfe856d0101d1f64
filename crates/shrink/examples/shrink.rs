//! Rewrites the `NAME_bg.wasm` files named as arguments, and the `NAME.js` beside each. It is an example rather than
//! a binary so that `cargo install --git` finds only the `hedgeplan` command.

use std::fs;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for module_path in std::env::args().skip(1) {
        let glue_path = format!("{}.js", module_path.trim_end_matches("_bg.wasm"));
        let (module, glue) = hedgeplan_shrink::shrink(&fs::read(&module_path)?, &fs::read_to_string(&glue_path)?)?;
        fs::write(module_path, module)?;
        fs::write(glue_path, glue)?;
    }
    Ok(())
}
