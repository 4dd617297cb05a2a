//! Reads concept hierarchies in Turtle and N-Triples.

use oxrdf::{NamedOrBlankNode, Term};
use oxttl::TurtleParser;

use super::concepts::RawHierarchy;
use super::files::text::Text;
use crate::error::Result;

/// The predicates that put their subject under their object.
const BROADER: [&str; 4] = [
    "http://www.w3.org/2004/02/skos/core#broader",
    "http://purl.org/dc/terms/subject",
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#type",
    "http://www.w3.org/2000/01/rdf-schema#subClassOf",
];
const NARROWER: &str = "http://www.w3.org/2004/02/skos/core#narrower";
/// The predicates that give a label, in order of preference.
const LABELS: [&str; 3] = [
    "http://www.w3.org/2004/02/skos/core#prefLabel",
    "http://www.w3.org/2000/01/rdf-schema#label",
    "http://www.w3.org/2004/02/skos/core#altLabel",
];
/// Objects in this namespace are skipped: being a `skos:Concept` or an `owl:Class` is no topic.
const W3C_NAMESPACE: &str = "http://www.w3.org/";

pub(super) fn is_rdf(text: &Text) -> bool {
    let first_line =
        text.lines().map(|(_, line)| line).find(|line| !line.starts_with('#')).unwrap_or("");
    ["ttl", "nt"].contains(&text.extension().as_str())
        || ["@prefix ", "@base ", "PREFIX "].iter().any(|start| first_line.starts_with(start))
        || (first_line.starts_with("<http") && first_line.ends_with('.'))
}

pub(super) fn read(text: &Text, hierarchy: &mut RawHierarchy) -> Result<()> {
    // N-Triples is a subset of Turtle. A base lets relative IRIs stand.
    let parser = TurtleParser::new().with_base_iri("file:///").unwrap_or_default();
    for triple in parser.for_slice(text.content.as_bytes()) {
        let triple = triple.map_err(|error| {
            let cause = format!("this is not valid Turtle: {}.", error.message());
            text.error(error.location().start.line as usize + 1, cause)
        })?;
        let NamedOrBlankNode::NamedNode(subject) = &triple.subject else { continue };
        let subject = subject.as_str();
        let predicate = triple.predicate.as_str();
        match &triple.object {
            Term::NamedNode(object) if object.as_str().starts_with(W3C_NAMESPACE) => {}
            Term::NamedNode(object) if BROADER.contains(&predicate) => {
                hierarchy.add_link(subject, object.as_str())
            }
            Term::NamedNode(object) if predicate == NARROWER => {
                hierarchy.add_link(object.as_str(), subject)
            }
            Term::Literal(label) => {
                if let Some(rank) = LABELS.iter().position(|&known| known == predicate) {
                    let is_foreign = label.language().is_some_and(|code| !code.starts_with("en"));
                    hierarchy.add_label(subject, 2 * rank + usize::from(is_foreign), label.value());
                }
            }
            _ => {}
        }
    }
    Ok(())
}
