//! Builds the DAG while a checker or an evaluator runs.
//!
//! A rule's arm calls `begin`, establishes the premises in order, and calls `conclude`.

mod revise;

use std::hash::BuildHasher;

use hashbrown::HashTable;
use petgraph::graph::DiGraph;
use rustc_hash::FxBuildHasher;

use super::{
    DeclaredTypes, Derivation, Failure, Form, Node, NodeId, Premise, Rule, Status, Term, Terms, phrases_of,
};
use crate::limits::{MAX_DETAILED_ERRORS, MAX_LISTED_ERRORS, MAX_RECORDED_NODES, check_depth, exceed_count};
use crate::source::{Sources, Span};

/// A rule application that has no conclusion yet.
struct Open {
    rule: &'static Rule,
    span: Span,
    /// Where its premises start in `Recorder::premises`.
    first: usize,
    next_number: u8,
}

/// A rule application put aside, to be finished when more is known.
pub struct Suspended(Open, Vec<Premise>);

pub struct Recorder {
    pub sources: Sources,
    pub terms: Terms,
    graph: DiGraph<Node, u8>,
    /// Whether every node so far holds, so that a conclusion need not look at its premises.
    all_hold: bool,
    open: Vec<Open>,
    premises: Vec<Premise>,
    /// The node of each side condition that holds, by the index of its term.
    conditions: Vec<Option<NodeId>>,
    /// Present while equal applications are merged as they are made.
    merged: Option<HashTable<(u64, NodeId)>>,
    failures: Vec<Failure>,
    errors: usize,
    is_mute: bool,
    unlisted_failures: usize,
    definitions: Vec<(Term, NodeId)>,
    statement_ends: Vec<u32>,
    pub declared_types: DeclaredTypes,
    typed_phrases: Vec<Span>,
    written_at: Vec<(NodeId, Span)>,
}

impl Recorder {
    pub fn new(sources: Sources) -> Self {
        // About a judgment for each byte. Reserved room costs nothing until it is used.
        let expected = sources.program().text.len().min(2 << 20);
        Self {
            sources,
            terms: Terms::default(),
            graph: DiGraph::with_capacity(expected, expected),
            all_hold: true,
            open: Vec::new(),
            premises: Vec::new(),
            conditions: Vec::new(),
            merged: None,
            failures: Vec::new(),
            errors: 0,
            is_mute: false,
            unlisted_failures: 0,
            definitions: Vec::new(),
            statement_ends: Vec::new(),
            declared_types: DeclaredTypes::default(),
            typed_phrases: Vec::new(),
            written_at: Vec::new(),
        }
    }

    /// Starts another derivation, about the same texts and in the same terms.
    pub fn after(earlier: Derivation) -> Self {
        let typed_phrases = earlier.phrases().collect();
        Self {
            terms: earlier.terms,
            statement_ends: earlier.statement_ends,
            typed_phrases,
            ..Self::new(earlier.sources)
        }
    }

    /// Forgets the derivation so far, but not its warnings. The next one merges repeated work, and bounds its own depth.
    pub fn start_evaluation(&mut self) {
        self.typed_phrases = phrases_of(&self.graph, &self.terms).collect();
        self.keep_only_failures();
        self.merged = Some(HashTable::new());
    }

    pub fn discard(&mut self) {
        self.graph = DiGraph::new();
        self.open.clear();
        self.premises.clear();
        self.conditions.clear();
        self.definitions.clear();
        self.failures.clear();
        (self.errors, self.unlisted_failures, self.is_mute) = (0, 0, false);
    }

    #[inline]
    pub fn begin(&mut self, rule: &'static Rule, span: Span) {
        if self.merged.is_none() {
            check_depth(self.open.len(), span);
        }
        self.open.push(Open { rule, span, first: self.premises.len(), next_number: 1 });
    }

    fn innermost(&mut self) -> &mut Open {
        self.open.last_mut().expect("a rule application is open")
    }

    /// Says which premise comes next. Needed after a `∀` premise, and to go out of order.
    #[inline]
    pub fn premise(&mut self, number: u8) {
        self.innermost().next_number = number;
    }

    /// Changes the rule of the open application, once its first premises show which one applies.
    pub fn choose(&mut self, rule: &'static Rule) {
        self.innermost().rule = rule;
    }

    #[inline(always)]
    pub fn conclude(&mut self, form: &'static Form, arguments: &[Term]) -> NodeId {
        let judgment = self.terms.make(form, arguments);
        self.conclude_with(judgment)
    }

    pub fn conclude_with(&mut self, judgment: Term) -> NodeId {
        let Open { rule, span, first, .. } = self.open.pop().expect("a rule application is open");
        let own = self.status_of(judgment);
        let status = if self.all_hold { own } else { self.status_under_premises(own, first) };
        // Made apart for each use, since `merge` would keep it out of the registers.
        let node = || Node { rule: Some(rule), judgment, span, status };
        let id = if self.merged.is_some() { self.merge(node(), first) } else { self.add(node(), first) };
        self.premises.truncate(first);
        self.attach(id);
        id
    }

    /// A step that someone wrote, with its own status. It becomes nobody's premise.
    pub fn written(
        &mut self,
        node: Node,
        place: Span,
        premises: impl IntoIterator<Item = Premise>,
    ) -> NodeId {
        let first = self.premises.len();
        self.premises.extend(premises);
        let id = self.add(node, first);
        self.premises.truncate(first);
        self.written_at.push((id, place));
        id
    }

    pub fn written_condition(&mut self, judgment: Term, status: Status) -> NodeId {
        match status {
            Status::Holds => self.assume(judgment),
            _ => self.judge(judgment, status, None),
        }
        self.detach()
    }

    #[inline(never)]
    fn status_under_premises(&self, own: Status, first: usize) -> Status {
        let statuses = self.premises[first..].iter().map(|premise| self.graph[premise.node].status);
        match statuses.fold(own, Status::max) {
            Status::Waived => Status::Holds,
            status => status,
        }
    }

    #[inline]
    fn status_of(&mut self, judgment: Term) -> Status {
        let has_unknown = self.terms.has_unknown(judgment);
        self.all_hold &= !has_unknown;
        if has_unknown { Status::Skipped } else { Status::Holds }
    }

    #[inline(always)]
    fn add(&mut self, node: Node, first_premise: usize) -> NodeId {
        if self.graph.edge_count() >= MAX_RECORDED_NODES {
            exceed_count(
                MAX_RECORDED_NODES,
                "the derivation is too large to record: it has over {} judgments",
                None,
            );
        }
        let id = self.graph.add_node(node);
        for premise in &self.premises[first_premise..] {
            // Unlike `add_edge`, this is inlined.
            self.graph.try_add_edge(id, premise.node, premise.number).expect("both nodes are in the graph");
        }
        id
    }

    #[inline(never)]
    fn merge(&mut self, node: Node, first_premise: usize) -> NodeId {
        let premises = &self.premises[first_premise..];
        let hash = FxBuildHasher.hash_one((node, premises));
        let is_same = |&(_, id): &(u64, NodeId)| {
            self.graph[id] == node
                && self.graph.neighbors(id).eq(premises.iter().rev().map(|premise| premise.node))
        };
        if let Some(&(_, id)) = self.merged.as_ref().and_then(|table| table.find(hash, is_same)) {
            return id;
        }
        let id = self.add(node, first_premise);
        if let Some(table) = &mut self.merged {
            table.insert_unique(hash, (hash, id), |entry| entry.0);
        }
        id
    }

    /// Makes a finished node the next premise.
    #[inline(always)]
    pub fn attach(&mut self, node: NodeId) {
        let mut number = 1;
        if let Some(open) = self.open.last_mut() {
            number = open.next_number;
            open.next_number += u8::from(!open.rule.repeats(number));
        }
        self.premises.push(Premise { number, node });
    }

    /// Takes back the latest premise, so that it can be attached elsewhere.
    pub fn detach(&mut self) -> NodeId {
        let premise = self.premises.pop().expect("a premise was recorded");
        if let Some(open) = self.open.last_mut() {
            open.next_number = premise.number;
        }
        premise.node
    }

    pub fn suspend(&mut self) -> Suspended {
        let open = self.open.pop().expect("a rule application is open");
        let premises = self.premises.split_off(open.first);
        Suspended(open, premises)
    }

    pub fn resume(&mut self, Suspended(open, premises): Suspended) {
        self.open.push(Open { first: self.premises.len(), ..open });
        self.premises.extend(premises);
    }

    /// A side condition that holds, as far as its terms are known.
    #[inline(always)]
    pub fn condition(&mut self, form: &'static Form, arguments: &[Term]) {
        let judgment = self.terms.make(form, arguments);
        self.assume(judgment);
    }

    /// Likewise for one that is a term already.
    #[inline(always)]
    pub fn assume(&mut self, judgment: Term) {
        let known = self.conditions.get(judgment.index()).copied().flatten();
        let id = known.unwrap_or_else(|| self.add_condition(judgment));
        self.attach(id);
    }

    #[inline(never)]
    fn add_condition(&mut self, judgment: Term) -> NodeId {
        if self.conditions.len() <= judgment.index() {
            self.conditions.resize(judgment.index() + 1, None);
        }
        let status = self.status_of(judgment);
        let id = self.graph.add_node(Node { rule: None, judgment, span: Span::default(), status });
        *self.conditions[judgment.index()].insert(id)
    }

    /// A side condition with any status, and whatever there is to say about it.
    pub fn judge(&mut self, judgment: Term, status: Status, failures: impl IntoIterator<Item = Failure>) {
        let failures: Vec<_> = failures.into_iter().collect();
        let span = failures.first().and_then(|failure| failure.span).unwrap_or_default();
        self.all_hold &= status == Status::Holds;
        let id = self.graph.add_node(Node { rule: None, judgment, span, status });
        self.attach(id);
        failures.into_iter().for_each(|failure| self.report_at(id, failure));
    }

    pub fn fail(&mut self, form: &'static Form, arguments: &[Term], failure: Failure) {
        let judgment = self.terms.make(form, arguments);
        self.judge(judgment, Status::Failed, [failure]);
    }

    /// A side condition that an earlier error keeps from being tried.
    pub fn skip(&mut self, form: &'static Form, arguments: &[Term]) {
        let judgment = self.terms.make(form, arguments);
        self.judge(judgment, Status::Skipped, None);
    }

    /// A side condition that fails if there is a failure.
    #[inline]
    pub fn require(&mut self, form: &'static Form, arguments: &[Term], failure: Option<Failure>) {
        match failure {
            None => self.condition(form, arguments),
            Some(failure) => self.fail(form, arguments, failure),
        }
    }

    /// Like `require`, for a quiet premise. If it holds, it is recorded only if it `tells` something.
    #[inline]
    pub fn require_if(
        &mut self,
        tells: bool,
        form: &'static Form,
        arguments: &[Term],
        failures: impl IntoIterator<Item = Failure>,
    ) {
        let failures: Vec<_> = failures.into_iter().collect();
        match tells || !failures.is_empty() {
            true => self.require_all(form, arguments, failures),
            false => self.innermost().next_number += 1,
        }
    }

    /// A side condition that is false. Without a failure, the same mistake is already reported.
    pub fn deny(&mut self, form: &'static Form, arguments: &[Term], failure: Option<Failure>) {
        let judgment = self.terms.make(form, arguments);
        self.judge(judgment, Status::Failed, failure);
    }

    /// A side condition that fails for each of these reasons, if there are any.
    pub fn require_all(&mut self, form: &'static Form, arguments: &[Term], failures: Vec<Failure>) {
        if failures.is_empty() {
            return self.condition(form, arguments);
        }
        let judgment = self.terms.make(form, arguments);
        let status = if failures.iter().any(Failure::is_error) { Status::Failed } else { Status::Waived };
        self.judge(judgment, status, failures);
    }

    /// A side condition that does not hold. Without a failure, its cause is already reported.
    pub fn fail_or_skip(&mut self, form: &'static Form, arguments: &[Term], failure: Option<Failure>) {
        match failure {
            Some(failure) => self.fail(form, arguments, failure),
            None => self.skip(form, arguments),
        }
    }

    /// Marks the premises that the open rule has not reached as untried.
    pub fn skip_rest(&mut self) {
        let Open { rule, next_number, .. } = *self.innermost();
        let is_due = |&number: &u8| !rule.repeats(number) && !rule.quiet.contains(&number.into());
        for number in (next_number..=rule.premises.len() as u8).filter(is_due) {
            self.premise(number);
            self.skip_premise();
        }
    }

    /// Marks the next premise as untried. It reads as in the rule.
    pub fn skip_premise(&mut self) {
        let Open { rule, next_number, .. } = *self.innermost();
        let judgment = self.terms.notation(rule.premises[usize::from(next_number) - 1]);
        self.judge(judgment, Status::Skipped, None);
    }

    pub fn latest(&self) -> NodeId {
        self.premises.last().expect("a premise was recorded").node
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.graph[id]
    }

    pub fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    pub fn report_at(&mut self, node: NodeId, failure: Failure) {
        self.report(Failure { node: Some(node), ..failure });
    }

    /// After an error that makes nonsense of all that follows.
    pub fn stop_reporting(&mut self) {
        self.is_mute = true;
    }

    pub fn report(&mut self, failure: Failure) {
        if self.is_mute {
            return;
        }
        self.errors += usize::from(failure.is_error());
        // Warnings must not crowd out the error that explains the verdict.
        let rank = if failure.is_error() { self.errors - 1 } else { self.failures.len() };
        if rank < MAX_LISTED_ERRORS {
            self.failures.push(failure);
        } else {
            self.unlisted_failures += 1;
        }
    }

    pub fn last_failure(&mut self) -> Option<&mut Failure> {
        self.failures.last_mut().filter(|_| !self.is_mute)
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether one is in a file that the program takes for granted.
    pub fn has_errors_elsewhere(&self) -> bool {
        let program = self.sources.program().span();
        self.failures
            .iter()
            .any(|failure| failure.is_error() && failure.span.is_some_and(|span| span.start > program.end))
    }

    /// Whether a new error is still worth a costly search for advice.
    pub fn wants_detail(&self) -> bool {
        self.errors < MAX_DETAILED_ERRORS
    }

    /// Lets `--def` find the latest node by this name.
    pub fn define(&mut self, name: Term) {
        self.definitions.push((name, self.latest()));
    }

    /// Notes that another statement follows this one.
    pub fn end_statement(&mut self, statement: Span) {
        self.statement_ends.push(statement.end);
    }

    pub fn finish(mut self) -> Derivation {
        self.failures.sort_by_key(|failure| (!failure.is_error(), failure.span.map(|span| span.start)));
        // One text can be the subject of several premises, as the type of `a, b: θ` is.
        self.failures
            .dedup_by(|later, earlier| (later.span, &later.message) == (earlier.span, &earlier.message));
        self.statement_ends.sort_unstable();
        Derivation {
            sources: self.sources,
            terms: self.terms,
            graph: self.graph,
            root: self.premises.last().map(|premise| premise.node),
            failures: self.failures,
            unlisted_failures: self.unlisted_failures,
            definitions: self.definitions,
            statement_ends: self.statement_ends,
            declared_types: self.declared_types,
            typed_phrases: self.typed_phrases,
            written_at: self.written_at,
        }
    }
}
