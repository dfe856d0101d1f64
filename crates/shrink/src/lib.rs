//! Puts similar functions next to each other in a wasm module, drops its names, and tightens its JavaScript.
//!
//! gzip looks back only 32 kB, and generic code leaves many near-copies further apart than that.
//! No instruction changes, apart from the numbers of the functions called.

mod glue;
mod order;

use std::collections::HashMap;
use std::convert::Infallible;
use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, ImportSection, Module};
use wasmparser::{
    CodeSectionReader, CustomSectionReader, FunctionSectionReader, ImportSectionReader, Parser, Payload, TypeRef,
};

pub fn shrink(module: &[u8], glue: &str) -> Result<(Vec<u8>, String), Box<dyn std::error::Error>> {
    let (glue, import_names) = glue::tighten(glue);
    let (mut imported, mut bodies) = (0, Vec::new());
    for payload in Parser::new(0).parse_all(module) {
        match payload? {
            Payload::ImportSection(section) => {
                imported =
                    section.into_imports().flatten().filter(|import| matches!(import.ty, TypeRef::Func(_))).count();
            }
            Payload::CodeSectionEntry(body) => bodies.push(body.as_bytes()),
            _ => {}
        }
    }
    let order = order::by_similarity(&bodies);
    let mut renumbered: Vec<u32> = (0..(imported + order.len()) as u32).collect();
    order.iter().enumerate().for_each(|(new, old)| renumbered[imported + old] = (imported + new) as u32);
    let mut rewritten = Module::new();
    Reorder { order, renumbered, import_names }.parse_core_module(&mut rewritten, Parser::new(0), module)?;
    let rewritten = rewritten.finish();
    wasmparser::validate(&rewritten)?;
    Ok((rewritten, glue))
}

struct Reorder {
    /// The module's own functions, by their old positions.
    order: Vec<usize>,
    /// For every old function index, imports included, the new one.
    renumbered: Vec<u32>,
    import_names: HashMap<String, String>,
}

impl Reencode for Reorder {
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
