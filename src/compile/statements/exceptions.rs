//! `try`, with resources, `catch` and `finally`.

use crate::compile::types::Declared;
use crate::compile::{Compiler, Result};
use crate::source::Span;
use crate::syntax::ast::{self, Try};
use crate::vm::TypeTest;
use crate::vm::bytecode::{Block, Catch, Instruction};

impl Compiler<'_> {
    pub(super) fn try_statement(&mut self, attempt: &Try, span: Span) -> Result<()> {
        if attempt.catches.is_empty() && attempt.finally.is_none() {
            return self.body_with_resources(attempt);
        }
        let start = self.open_block(Block::Try { catches: Box::default(), finally: None }, span);
        self.body_with_resources(attempt)?;
        let catches = attempt.catches.iter().map(|catch| self.catch(catch)).collect::<Result<_>>()?;
        let mut finally = None;
        if let Some(block) = &attempt.finally {
            self.body.emit(Instruction::EndBlock, span);
            finally = Some(self.body.label());
            self.scoped(|compiler| compiler.statements(&block.statements))?;
        }
        self.body.replace(start, Instruction::Block { kind: Box::new(Block::Try { catches, finally }), end: 0 });
        self.close_block(start);
        Ok(())
    }

    /// Each resource opens a block around all that follows it, so they close in reverse.
    fn body_with_resources(&mut self, attempt: &Try) -> Result<()> {
        self.scoped(|compiler| {
            let mut blocks = Vec::new();
            for resource in &attempt.resources {
                let value = match &resource.name {
                    Some(name) => {
                        let id = compiler.variable_declaration(
                            name,
                            resource.declared_type.as_ref(),
                            Some(&resource.value),
                        )?;
                        compiler.read_variable(id, name.span)?
                    }
                    None => compiler.expression(&resource.value)?,
                };
                blocks.push(compiler.open_block(Block::Using(value.operand), resource.span));
            }
            compiler.statements(&attempt.body.statements)?;
            blocks.into_iter().rev().for_each(|start| compiler.close_block(start));
            Ok(())
        })
    }

    /// Ends the code before it.
    fn catch(&mut self, catch: &ast::Catch) -> Result<Catch> {
        let mut types = catch.types.iter().map(|written| self.type_test(written)).collect::<Result<Vec<_>>>()?;
        if types.is_empty() {
            types.push(TypeTest::Any);
        }
        self.body.emit(Instruction::EndBlock, catch.name.span);
        self.scoped(|compiler| {
            let (start, exception) = (compiler.body.label(), compiler.body.allocate());
            compiler.declare_in(exception, &catch.name, Declared::Any)?;
            compiler.statements(&catch.body.statements)?;
            Ok(Catch { types: types.into(), exception, start })
        })
    }
}
