//! What the grammar lets through so that the message can be a good one, and is then refused.

use crate::ast::{StmtId, StmtKind};
use crate::cursor::Parser;
use crate::errors;

impl Parser<'_> {
    /// Adds the complaints that are found in the finished tree.
    pub fn check_tree(&mut self) {
        self.check_edition();
        let mut bodies: Vec<StmtId> = self.ast.if_arms.all().iter().map(|arm| arm.body).collect();
        bodies.extend(self.ast.statements.values().filter_map(|it| match it.kind {
            StmtKind::If { otherwise, .. } => otherwise,
            StmtKind::While { body, .. }
            | StmtKind::DoWhile { body, .. }
            | StmtKind::For { body, .. }
            | StmtKind::Switch { body, .. } => Some(body),
            _ => None,
        }));
        for body in bodies {
            self.refuse_declaration_as_body(body);
        }
    }

    fn refuse_declaration_as_body(&mut self, body: StmtId) {
        let StmtKind::Declaration(id) = self.ast[body].kind else {
            return;
        };
        self.complain(errors::declaration_as_body(self.ast[body].span));
        self.ast.statements[body].kind = StmtKind::Error;
        let declarators = self.ast.init_declarators[self.ast.declarations[id].declarators].iter();
        let names = declarators.filter_map(|it| it.declarator.name);
        self.ast.lost_names.extend(names.map(|name| name.symbol));
    }
}
