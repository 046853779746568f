//! An evaluation as JSON. Nodes and instances refer to each other by their indices, from 0.

use cranelift_entity::EntityRef;
use serde_json::{Map, Value as Json, json};

use super::{Single, View};
use crate::attribute::Kind;
use crate::attribute::dependency::Graph;
use crate::attribute::evaluate::Computed;
use crate::attribute::value::Value;
use crate::show::parse::trace_json;

impl View<'_> {
    /// The first tree's fields are at the top; an ambiguous input has the others in `others`.
    pub fn json(self) -> Json {
        let mut all = self.singles().map(|single| single.json());
        let mut whole = all.next().unwrap_or_default();
        whole["others"] = all.collect();
        whole["method"] = self.method.key().into();
        whole["accepted"] = (!self.run.diagnostics.iter().any(|it| it.is_error())).into();
        whole
    }
}

impl Single<'_> {
    fn json(&self) -> Json {
        let (definition, parts, evaluation) =
            (self.view.definition, self.view.parts, self.evaluation);
        let results = evaluation.results(definition, self.tree).into_iter();
        let results = results.map(|it| {
            (
                self.name(it.attribute),
                self.value_json(it.value, Self::full),
            )
        });
        let entries = evaluation.state.entries.iter().map(|&(name, entry)| {
            let entry = self.value_json(entry, Self::full);
            json!({ "name": self.full(name), "entry": entry })
        });
        let mut whole = json!({
            "output": evaluation.state.output,
            "attributes": Map::from_iter(results),
            "symbols": Vec::from_iter(entries),
            "errors": Vec::from_iter(evaluation.errors.iter().map(|error| &error.message)),
        });
        if parts.trace {
            whole["trace"] = trace_json(&evaluation.trace);
            whole["trace_is_cut"] = evaluation.trace.is_cut.into();
        }
        if parts.tree {
            whole["tree"] = self.tree_json();
        }
        if parts.graph {
            whole["graph"] = self.graph_json();
        }
        if parts.order {
            whole["order"] = evaluation
                .order
                .iter()
                .map(|it| self.step_json(it))
                .collect();
        }
        if parts.nodes {
            whole["nodes"] = self.nodes_json();
        }
        whole
    }

    fn tree_json(&self) -> Json {
        let (mut nodes, attributes) = (self.drawing().json(), &self.view.definition.attributes);
        let computed = self.evaluation.order.iter();
        for it in computed.filter(|it| attributes[it.attribute].kind != Kind::Effect) {
            nodes[it.node.index()]["attributes"][self.name(it.attribute)] =
                self.value_json(it.value, Self::brief);
        }
        nodes.into()
    }

    fn graph_json(&self) -> Json {
        let graph = Graph::new(self.view.definition, self.tree);
        let instances = graph.instances.iter().map(|it| {
            let attribute = self.view.definition.attribute_text(it.attribute);
            json!({ "node": it.node.index(), "attribute": attribute })
        });
        json!({ "nodes": Vec::from_iter(instances), "edges": Vec::from_iter(graph.edges()) })
    }

    fn step_json(&self, step: &Computed) -> Json {
        json!({
            "node": step.node.index(),
            "attribute": self.view.definition.attribute_text(step.attribute),
            "value": self.value_json(step.value, Self::brief),
        })
    }

    fn nodes_json(&self) -> Json {
        let child = |&child: &Value| match child {
            Value::Node(node) => Json::from(node.index()),
            other => self.brief(other).into(),
        };
        let nodes = self.evaluation.state.heap.nodes.values().map(|node| {
            let children: Vec<_> = node.children.iter().map(child).collect();
            json!({ "label": node.label, "children": children })
        });
        nodes.collect()
    }

    /// Numbers and booleans are themselves; all else is its text, which `text` may shorten.
    fn value_json(&self, value: Value, text: fn(&Self, Value) -> String) -> Json {
        match value {
            Value::Nil => Json::Null,
            Value::Boolean(value) => value.into(),
            Value::Integer(value) => value.into(),
            Value::Real(value) => value.into(),
            _ => text(self, value).into(),
        }
    }
}
