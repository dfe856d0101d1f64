//! Makes a wasm module compress better: merges identical functions, puts similar ones next to each other, drops
//! names, and tightens the module's JavaScript.
//!
//! gzip looks back only 32 kB, and generic code leaves many near-copies further apart than that.
//! No instruction changes, apart from the numbers of the functions called.

#![doc(hidden)]

mod glue;
mod order;

use std::collections::HashMap;
use std::convert::Infallible;
use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, ImportSection, Module};
use wasmparser::{
    CodeSectionReader, CustomSectionReader, FunctionSectionReader, ImportSectionReader, Parser, Payload, TypeRef,
};

type Failure = Box<dyn std::error::Error>;

pub fn shrink(module: &[u8], glue: &str) -> Result<(Vec<u8>, String), Failure> {
    let (glue, import_names) = glue::tighten(glue);
    let mut module = module.to_vec();
    // Merging functions can make their callers identical in turn.
    for _ in 0..4 {
        module = rewrite(&module, &HashMap::new(), |bodies| (0..bodies.len()).collect())?;
    }
    module = rewrite(&module, &import_names, order::by_similarity)?;
    wasmparser::validate(&module)?;
    Ok((module, glue))
}

/// Keeps one of each set of identical functions, in the order that `arrange` gives them.
fn rewrite(
    module: &[u8],
    import_names: &HashMap<String, String>,
    arrange: fn(&[&[u8]]) -> Vec<usize>,
) -> Result<Vec<u8>, Failure> {
    let (mut imported, mut types, mut bodies) = (0, Vec::new(), Vec::new());
    for payload in Parser::new(0).parse_all(module) {
        match payload? {
            Payload::ImportSection(section) => {
                imported =
                    section.into_imports().flatten().filter(|import| matches!(import.ty, TypeRef::Func(_))).count();
            }
            Payload::FunctionSection(section) => types = section.into_iter().collect::<Result<_, _>>()?,
            Payload::CodeSectionEntry(body) => bodies.push(body.as_bytes()),
            _ => {}
        }
    }
    let mut firsts = HashMap::new();
    let first_like: Vec<usize> = (0..bodies.len()).map(|k| *firsts.entry((types[k], bodies[k])).or_insert(k)).collect();
    let kept: Vec<usize> = (0..bodies.len()).filter(|k| first_like[*k] == *k).collect();
    let order: Vec<usize> =
        arrange(&kept.iter().map(|k| bodies[*k]).collect::<Vec<_>>()).into_iter().map(|k| kept[k]).collect();
    let position: HashMap<usize, usize> = order.iter().copied().zip(imported..).collect();
    let renumbered =
        (0..imported).chain(first_like.iter().map(|first| position[first])).map(|index| index as u32).collect();
    let mut rewritten = Module::new();
    Reorder { order, renumbered, import_names }.parse_core_module(&mut rewritten, Parser::new(0), module)?;
    Ok(rewritten.finish())
}

struct Reorder<'a> {
    /// The module's own functions, by their old positions.
    order: Vec<usize>,
    /// For every old function index, imports included, the new one.
    renumbered: Vec<u32>,
    import_names: &'a HashMap<String, String>,
}

impl Reencode for Reorder<'_> {
    type Error = Infallible;

    fn function_index(&mut self, old: u32) -> Result<u32, Error> {
        Ok(self.renumbered[old as usize])
    }

    fn parse_import_section(&mut self, imports: &mut ImportSection, section: ImportSectionReader) -> Result<(), Error> {
        for import in section.into_imports() {
            let import = import?;
            let kind = self.entity_type(import.ty)?;
            imports.import(import.module, self.import_names.get(import.name).map_or(import.name, String::as_str), kind);
        }
        Ok(())
    }

    fn parse_function_section(
        &mut self,
        functions: &mut FunctionSection,
        section: FunctionSectionReader,
    ) -> Result<(), Error> {
        let types = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for old in &self.order {
            functions.function(types[*old]);
        }
        Ok(())
    }

    fn parse_code_section(&mut self, code: &mut CodeSection, section: CodeSectionReader) -> Result<(), Error> {
        let bodies = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        self.order.clone().into_iter().try_for_each(|old| self.parse_function_body(code, bodies[old].clone()))
    }

    fn parse_custom_section(&mut self, _: &mut Module, _: CustomSectionReader) -> Result<(), Error> {
        Ok(())
    }
}
