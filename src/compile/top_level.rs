//! A whole script: the passes over it, its value, and its `main`.

use std::sync::Arc;

use super::body::{Body, BodyKind};
use super::declarations::{Declarations, FunctionInfo, Origin};
use super::facts::{Exposure, Facts};
use super::types::Declared;
use super::{Compiler, Environment, Result, error, scripted};
use crate::source::Span;
use crate::syntax::ast::{self, Statement, StatementKind};
use crate::vm::bytecode::{Bank, Callee, Index, Instruction, Operand, Operands};
use crate::vm::{Home, Parameter, Program, Routine, intrinsics};

/// Each pass after the second follows one more link in a chain of local functions or classes that use later ones.
const MOST_PASSES: usize = 32;
/// Each use of a name searches them all.
const MOST_IMPORTS: usize = 256;

/// One compilation, and what it starts from.
pub struct Job<'a> {
    pub tree: &'a ast::Script,
    pub environment: &'a Environment,
    /// The variables whose values are the arguments of the top-level code.
    pub inputs: &'a [String],
    pub exposure: Exposure,
    pub home: Home,
    pub earlier: &'a Declarations,
}

pub struct Compiled {
    pub main: Routine,
    pub known: Declarations,
}

impl Job<'_> {
    pub fn run(&self, facts: &mut Facts) -> Result<Compiled> {
        for _ in 0..MOST_PASSES {
            facts.is_stale = false;
            let mut body = Body::new(BodyKind::Static, 0, facts.bindings(0));
            body.is_top_level = true;
            let Job { environment, home, exposure, .. } = *self;
            let mut compiler = Compiler {
                environment,
                home,
                exposure,
                facts,
                known: self.earlier.clone(),
                body,
                bodies: 0,
                expected: Default::default(),
            };
            compiler.script(self.tree, self.inputs)?;
            if !compiler.facts.is_stale {
                compiler.link_classes();
                let Compiler { body, mut known, .. } = compiler;
                known.top_level.variables.retain(|_, id| known.variables[*id].origin == Origin::TopLevel);
                let parameters = self.inputs.iter().map(|_| Parameter::UNTYPED).collect();
                return Ok(Compiled { main: body.finish(String::new(), Span::NONE, parameters, None, home), known });
            }
        }
        let start = self.tree.statements.first().map_or(Span::NONE, |first| first.span);
        Err(error("too many local functions or classes in a row use later ones", start, "in this script")
            .help("declare each before those that use it"))
    }
}

impl Declarations {
    pub fn program(&self, home: Home) -> Arc<Program> {
        let (id, revision) = match home {
            Home::Program { id, revision } => (id, revision),
            Home::Library(_) => (0, 0),
        };
        Arc::new(Program {
            id,
            revision,
            functions: self.functions.iter().map(FunctionInfo::link).collect(),
            classes: self.classes.iter().map(|class| class.linked.clone().unwrap_or_default()).collect(),
            globals: self.globals as usize,
            scripted: scripted::find,
        })
    }
}

impl Compiler<'_> {
    fn import(&mut self, import: &ast::Import) -> Result<()> {
        let is_same = |known: &ast::Import| {
            (known.is_static, known.is_wildcard) == (import.is_static, import.is_wildcard)
                && known.path.iter().map(|name| &name.text).eq(import.path.iter().map(|name| &name.text))
        };
        let imports = &mut self.known.imports;
        if !imports.iter().any(is_same) {
            imports.push(import.clone());
        }
        if imports.len() > MOST_IMPORTS {
            let message = format!("a script may have at most {MOST_IMPORTS} imports");
            return Err(error(message, import.span, "this is past the limit"));
        }
        Ok(())
    }

    fn script(&mut self, tree: &ast::Script, inputs: &[String]) -> Result<()> {
        tree.imports.iter().try_for_each(|import| self.import(import))?;
        for (position, input) in inputs.iter().enumerate() {
            let id = self.declare(&input.into(), Declared::Any, Origin::TopLevel);
            self.bind(id, Operand::new(Bank::Argument, position as u32));
        }
        self.hoist(&tree.statements)?;
        for (position, statement) in tree.statements.iter().enumerate() {
            let is_last = position + 1 == tree.statements.len();
            match &statement.kind {
                StatementKind::Function(_) | StatementKind::Type(_) => {}
                StatementKind::Expression(value) if is_last => self.return_value(value)?,
                StatementKind::Switch(switch) if is_last => self.final_switch(switch, statement.span)?,
                _ => {
                    self.statement(statement)?;
                    // What is left in a free register would keep a file open until the script ends.
                    self.body.emit(Instruction::Release { from: self.body.top }, Span::NONE);
                }
            }
        }
        if self.exposure != Exposure::Session && tree.statements.iter().all(is_declaration) {
            self.call_main(&tree.statements)?;
        }
        self.body.emit(Instruction::ReturnVoid, Span::NONE);
        // These come last so that they see every top-level variable.
        let mut bodies =
            tree.statements.iter().filter(|it| matches!(it.kind, StatementKind::Function(_) | StatementKind::Type(_)));
        bodies.try_for_each(|statement| self.statement(statement))
    }

    fn call_main(&mut self, statements: &[Statement]) -> Result<()> {
        let is_main = |function: &Index| (0..=1).any(|count| self.known.function(*function).accepts(count));
        let main = statements.iter().find_map(|statement| match &statement.kind {
            StatementKind::Function(function) if function.name.text == "main" => {
                Some((self.known.top_level.functions.get("main").copied().filter(is_main)?, None, function.name.span))
            }
            StatementKind::Type(declaration) => {
                let (class, span) = (*self.known.top_level.types.get(&declaration.name.text)?, declaration.name.span);
                let static_main = self.class(class).static_methods.get("main").copied().filter(is_main);
                let instance_main = self.class(class).methods.get("main").copied().filter(is_main);
                static_main.map(|main| (main, None, span)).or(instance_main.map(|main| (main, Some(class), span)))
            }
            _ => None,
        });
        let Some((main, instantiated, span)) = main else { return Ok(()) };
        let mark = self.body.top;
        if let Some(class) = instantiated {
            self.construct(class, &[], None, span)?;
        }
        if self.known.function(main).accepts(1) {
            self.body.call(self.body.top, Callee::Native(&intrinsics::ARGUMENTS), Operands::NONE, span);
        }
        self.call_function(main, mark, self.body.since(mark), Span::NONE).map(drop)
    }
}

fn is_declaration(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Variables(_) | StatementKind::Function(_) | StatementKind::Type(_))
}
