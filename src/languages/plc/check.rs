//! PLC's typing rules, one arm for each.

use rustc_hash::FxHashMap;

use super::rules::typing as rule;
use super::slips::{FOREIGN_DECLARATIONS, HOW_TO_DECLARE};
use super::syntax::{Annotation, Arm, Binary, Id, Kind, Recursive, Unary};
use super::types::{
    ARROW, BOOL, ENVIRONMENT, HAS_ARMS, HAS_EQUALITY, HAS_TYPE, IN_RANGE, INT, IS_SEQUENCE, LIST, NIL,
    SEQUENCE,
};
use crate::derivation::{Failure, Form, Term};
use crate::languages::common::{EMPTY_CONTEXT, MAPS_TO, Name, Reason, has_type, type_mismatch, wrong_count};
use crate::languages::functional::{self, Typed, Typing};
use crate::limits::deep;
use crate::source::Span;
use crate::text::counted;

type Checker<'a> = functional::Checker<'a, Kind>;

const CHAIN: Reason = Reason::rule("comparisons do not chain: for `a < b < c` write `a < b && b < c`");
const NEGATIVE_ARGUMENT: Reason =
    Reason::rule("`f -1` subtracts from `f`; a negative argument is written `f(-1)`");

#[derive(Default)]
pub struct Memory {
    /// The names whose values are being checked, and which are so not in scope yet.
    unfinished: Vec<Term>,
    is_in_pattern: bool,
    /// Whether the latest pattern has an unknown name.
    has_binding_pattern: bool,
    has_equality: FxHashMap<Term, bool>,
}

impl Typing for Kind {
    type Memory = Memory;

    const CONTEXT: &'static Form = &ENVIRONMENT;
    const BASIS: &'static Form = &EMPTY_CONTEXT;
    const ENTRY: &'static Form = &MAPS_TO;

    fn judgment(&self, context: Term, subject: Term, ty: Term) -> (&'static Form, [Term; 3]) {
        (&HAS_TYPE, [subject, context, ty])
    }

    fn apply_rule(c: &mut Checker, id: Id) -> Term {
        match c.tree[id].kind {
            Kind::Name(name) => {
                c.begin(&rule::NAME, id);
                c.name(name)
            }
            Kind::Numeral(_) => {
                c.begin(&rule::NUMERAL, id);
                c.make(&INT, &[])
            }
            Kind::Bool(truth) => {
                c.begin(if truth { &rule::TRUE } else { &rule::FALSE }, id);
                c.make(&BOOL, &[])
            }
            Kind::Nil => {
                c.begin(&rule::NIL, id);
                c.make(&NIL, &[])
            }
            Kind::List(ref components) => {
                c.begin(&rule::LIST, id);
                let types: Vec<_> = components.iter().map(|&component| c.infer(component).ty).collect();
                c.make(&LIST, &types)
            }
            Kind::Empty(annotation) => c.empty(id, annotation),
            Kind::Var(name, value, rest) => {
                c.begin(&rule::VAR, id);
                c.memory.unfinished.push(name.term);
                let ty = c.infer(value).ty;
                c.memory.unfinished.pop();
                c.recorder.define(name.term);
                c.infer_with([(name, ty)], rest).ty
            }
            Kind::FunRec(ref recursive) => {
                c.begin(&rule::FUN_REC, id);
                let Recursive { name, ref function, result, rest } = **recursive;
                let ty = c.make(&ARROW, &[function.ty, result.ty]);
                let body = c.infer_with([(name, ty), (function.parameter, function.ty)], function.body);
                c.demand(
                    body,
                    result.ty,
                    Reason::at(result.span, "{name} returns {type}", result.ty).naming(name.term),
                );
                c.recorder.define(name.term);
                c.infer_with([(name, ty)], rest).ty
            }
            Kind::Fn(ref function) => {
                c.begin(&rule::FN, id);
                let result = c.infer_with([(function.parameter, function.ty)], function.body).ty;
                c.make(&ARROW, &[function.ty, result])
            }
            Kind::Call(function, argument) => c.call(id, function, argument),
            Kind::If(test, yes, no) => {
                c.begin(&rule::IF, id);
                c.operand(test, &BOOL, "the test of an `if` must be a Bool");
                let (yes, no) = (c.infer(yes), c.infer(no));
                c.demand(no, yes.ty, Reason::at(yes.span, "the `then` branch is {type}", yes.ty))
            }
            Kind::Match(subject, ref arms) => c.match_arms(id, subject, arms),
            Kind::Unary(operator, operand) => c.unary(id, operator, operand),
            Kind::Binary(operator, left, right) => c.binary(id, operator, left, right),
            Kind::Cons(head, tail) => {
                c.begin(&rule::CONS, id);
                let (head, tail) = (c.infer(head), c.infer(tail));
                let wanted = c.make(&SEQUENCE, &[head.ty]);
                c.demand(tail, wanted, Reason::at(head.span, "the element before `::` is {type}", head.ty))
            }
            Kind::Item(list, place, span) => c.item(id, list, place, span),
            Kind::Sequence(first, second) => {
                c.begin(&rule::SEQUENCE, id);
                c.infer(first);
                c.infer(second).ty
            }
            Kind::Sugar(sugar, translation) => {
                c.begin(rule::SUGAR[sugar as usize], id);
                c.infer(translation).ty
            }
        }
    }
}

impl Checker<'_> {
    fn name(&mut self, name: Name) -> Term {
        let is_unknown = self.scope.get(name.term).is_none();
        // The other names of a pattern that means to bind them are the same mistake.
        if is_unknown
            && self.memory.is_in_pattern
            && std::mem::replace(&mut self.memory.has_binding_pattern, true)
        {
            self.scope.excuse(name);
        }
        let ty = self.look_up(name, "variable or function", |c| c.advice(name));
        if is_unknown && FOREIGN_DECLARATIONS.contains(&self.recorder.terms.text(name.term)) {
            self.recorder.stop_reporting();
        }
        ty
    }

    fn advice(&self, name: Name) -> Option<&'static str> {
        match self.recorder.terms.text(name.term) {
            _ if self.memory.unfinished.contains(&name.term) => Some(
                "a declaration does not see its own name; a function that calls itself needs `fun rec` and a result type",
            ),
            _ if self.memory.is_in_pattern => Some(
                "a pattern is an expression to compare with, and binds no names; for `h :: t` write `if ise(s) then … else …` with `hd(s)` and `tl(s)`, and for `(a, b)` use `e[1]` and `e[2]`",
            ),
            word if FOREIGN_DECLARATIONS.contains(&word) => Some(HOW_TO_DECLARE),
            "not" => Some("PLC writes “not” as `!`"),
            "True" | "False" => Some("write `true` and `false` in lower case"),
            _ => None,
        }
    }

    /// A premise that asks for a basic type.
    fn operand(&mut self, id: Id, form: &'static Form, reason: &'static str) -> Term {
        let wanted = self.make(form, &[]);
        self.expect(id, wanted, Reason::rule(reason));
        wanted
    }

    fn empty(&mut self, id: Id, Annotation { ty, span }: Annotation) -> Term {
        self.begin(&rule::EMPTY, id);
        if self.recorder.terms.parts(ty, &SEQUENCE).is_some() {
            self.recorder.condition(&IS_SEQUENCE, &[ty]);
            return ty;
        }
        let shown = self.recorder.terms.show(ty);
        let failure = Failure::new(span, format!("`{shown}` is not a sequence type, so it has no `[]`"));
        let failure = failure.label("not a sequence type").help(format!("write `([{shown}] [])`"));
        self.recorder.fail(&IS_SEQUENCE, &[ty], failure);
        Term::UNKNOWN
    }

    fn call(&mut self, id: Id, function: Id, argument: Id) -> Term {
        self.begin(&rule::CALL, id);
        let callee = self.infer(function);
        let signature = self.take_apart(callee, &ARROW, "a function");
        if signature.is_none()
            && let Some(advice) = self.accidental_call(callee.span, argument)
        {
            if !self.recorder.terms.is_unknown(callee.ty)
                && let Some(failure) = self.recorder.last_failure()
            {
                failure.help.push(advice.to_owned());
            }
            self.recorder.skip_rest();
            return Term::UNKNOWN;
        }
        let found = self.infer(argument);
        let Some((wanted, result)) = signature else { return Term::UNKNOWN };
        if !self.recorder.terms.unify(found.ty, wanted) {
            let mut failure = self.wrong_argument(callee.span, argument, found, wanted);
            let declared = match self.tree[function].kind {
                Kind::Name(name) => self.scope.declaration(name.term),
                _ => None,
            };
            let subject = self.recorder.sources.quote(callee.span, "this");
            let reason = format!("because {subject} {}", has_type(self.recorder, callee.ty));
            failure = failure.related(declared.unwrap_or(callee.span), reason);
            self.refute(found, wanted, failure);
            // In `f 1 2` the second call is wrong only because the first is.
            if self.recorder.terms.parts(wanted, &LIST).is_some()
                && self.recorder.terms.parts(found.ty, &LIST).is_none()
            {
                return Term::UNKNOWN;
            }
        }
        result
    }

    /// Why something that is no function may stand before this argument, if no call was meant.
    fn accidental_call(&self, callee: Span, argument: Id) -> Option<&'static str> {
        let between = self.recorder.sources.slice(Span::new(callee.end, self.tree[argument].span.start));
        match self.tree[argument].kind {
            _ if between.split('(').next().is_some_and(|gap| gap.contains('\n')) => {
                Some("a `;` may be missing at the end of the line: two expressions side by side are a call")
            }
            Kind::Name(_) if !between.contains('(') => {
                Some("two expressions side by side are a call; PLC has no `and`, `or`, `mod` or `in`")
            }
            _ => None,
        }
    }

    /// Speaks of arguments as they were typed, though the rule sees one list.
    fn wrong_argument(&mut self, callee: Span, argument: Id, found: Typed, wanted: Term) -> Failure {
        let terms = &self.recorder.terms;
        let components = |ty| match terms.parts(ty, &LIST) {
            Some(components) => components.to_vec(),
            None => Vec::from_iter(terms.parts(ty, &NIL).is_none().then_some(ty)),
        };
        let (given, taken) = (components(found.ty), components(wanted));
        let name = self.recorder.sources.quote(callee, "");
        let typed_count = match &self.tree[argument].kind {
            Kind::List(components) => components.len(),
            Kind::Nil => 0,
            _ => 1,
        };
        match &self.tree[argument].kind {
            _ if typed_count == given.len() && given.len() != taken.len() && !name.is_empty() => {
                let name = name.trim_matches('`');
                wrong_count(found.span, name, taken.len(), given.len()).help_if(
                    given.len() == 1 && taken.len() > 1,
                    format!(
                        "all arguments stand in one pair of parentheses: `{name}(1, 2)`, not `{name} 1 2`"
                    ),
                )
            }
            Kind::List(components) if given.len() == taken.len() => {
                let wrong =
                    (0..given.len()).find(|&place| !self.recorder.terms.unify(given[place], taken[place]));
                let place = wrong.expect("the lists differ");
                self.mismatch(self.tree[components[place]].span, given[place], taken[place])
            }
            _ => self.mismatch(found.span, found.ty, wanted),
        }
    }

    fn match_arms(&mut self, id: Id, subject: Id, arms: &[Arm]) -> Term {
        self.begin(&rule::MATCH, id);
        let subject = self.infer(subject);
        self.compares_functions |= !self.has_equality(subject.ty);
        let (mut first, mut other) = (None::<Typed>, None);
        for arm in arms {
            if let Some(pattern) = arm.pattern {
                self.recorder.premise(2);
                self.memory.has_binding_pattern = false;
                let outer = std::mem::replace(&mut self.memory.is_in_pattern, true);
                self.expect(
                    pattern,
                    subject.ty,
                    Reason::at(subject.span, "the matched value is {type}", subject.ty),
                );
                self.memory.is_in_pattern = outer;
            }
            self.recorder.premise(3);
            let result = self.infer(arm.result);
            match first {
                Some(first) if other == Some(result.ty) => _ = self.refute(result, first.ty, None),
                Some(first) if !self.recorder.terms.is_unknown(first.ty) => {
                    let reason = Reason::at(first.span, "an earlier arm gives {type}", first.ty);
                    if self.demand(result, first.ty, reason) == Term::UNKNOWN {
                        other = Some(result.ty);
                    }
                }
                _ => first = Some(result),
            }
        }
        self.recorder.premise(4);
        let failure = arms.is_empty().then(|| {
            Failure::new(self.tree[id].span, "this `match` has no arms, so it has no type")
                .help("add an arm, such as `| _ -> 0`")
        });
        let count = self.recorder.terms.count(arms.len());
        self.recorder.require_if(false, &HAS_ARMS, &[count], failure);
        first.filter(|_| other.is_none()).map_or(Term::UNKNOWN, |first| first.ty)
    }

    fn unary(&mut self, id: Id, operator: Unary, operand: Id) -> Term {
        let element = |c: &mut Self| {
            let sequence = c.infer(operand);
            c.take_apart(sequence, &SEQUENCE, "a sequence").map(|parts| parts.0)
        };
        match operator {
            Unary::Not => {
                self.begin(&rule::NOT, id);
                self.operand(operand, &BOOL, "`!` takes a Bool")
            }
            Unary::Negate => {
                self.begin(&rule::NEGATE, id);
                self.operand(operand, &INT, "`-` takes an Int")
            }
            Unary::Head => {
                self.begin(&rule::HEAD, id);
                element(self).unwrap_or(Term::UNKNOWN)
            }
            Unary::Tail => {
                self.begin(&rule::TAIL, id);
                element(self).map_or(Term::UNKNOWN, |element| self.make(&SEQUENCE, &[element]))
            }
            Unary::IsEmpty => {
                self.begin(&rule::IS_EMPTY, id);
                element(self);
                self.make(&BOOL, &[])
            }
            Unary::Print => {
                self.begin(&rule::PRINT, id);
                self.infer(operand);
                self.make(&NIL, &[])
            }
        }
    }

    fn binary(&mut self, id: Id, operator: Binary, left: Id, right: Id) -> Term {
        let (rule, operands, result, reason) = match operator {
            Binary::Equal | Binary::Unequal => return self.equality(id, left, right),
            Binary::And => (&rule::AND, &BOOL, &BOOL, "`&&` takes two Bools"),
            Binary::Less | Binary::AtMost => (&rule::ORDER, &INT, &BOOL, "`<` and `<=` compare two Ints"),
            _ => (&rule::ARITH, &INT, &INT, "arithmetic takes two Ints"),
        };
        self.begin(rule, id);
        let (wanted, reason) = (self.make(operands, &[]), Reason::rule(reason));
        let found = self.infer(left);
        let is_function = self.recorder.terms.parts(found.ty, &ARROW).is_some();
        let left_reason = match (operator, &self.tree[left].kind) {
            (Binary::Less | Binary::AtMost, Kind::Binary(Binary::Less | Binary::AtMost, ..)) => CHAIN,
            (Binary::Subtract, _) if is_function => NEGATIVE_ARGUMENT,
            _ => reason,
        };
        let wrong = (self.demand(found, wanted, left_reason) == Term::UNKNOWN).then_some(found.ty);
        self.expect(right, wanted, reason.after(wrong));
        self.make(result, &[])
    }

    fn equality(&mut self, id: Id, left: Id, right: Id) -> Term {
        self.begin(&rule::EQUAL, id);
        let (left, right) = (self.infer(left), self.infer(right));
        let ty = self.demand(right, left.ty, Reason::at(left.span, "it is compared with {type}", left.ty));

        // Sides that disagree are the mistake, so the premise is not tried, and speaks of the type that was needed.
        match [ty, left.ty].map(|ty| self.recorder.terms.is_unknown(ty)) {
            [true, true] => self.recorder.skip_premise(),
            [true, false] => self.recorder.skip(&HAS_EQUALITY, &[left.ty]),
            [false, _] => self.require_equality(id, ty),
        }
        self.make(&BOOL, &[])
    }

    fn require_equality(&mut self, comparison: Id, ty: Term) {
        let failure = (!self.has_equality(ty)).then(|| {
            let shown = self.recorder.terms.show(ty);
            Failure::new(self.tree[comparison].span, format!("values of type `{shown}` cannot be compared"))
                .label("this compares functions")
                .note("an equality type has no `->` in it")
        });
        self.recorder.require(&HAS_EQUALITY, &[ty], failure);
    }

    fn has_equality(&mut self, ty: Term) -> bool {
        if let Some(&known) = self.memory.has_equality.get(&ty) {
            return known;
        }
        let (is_function, parts) =
            (self.recorder.terms.parts(ty, &ARROW).is_some(), self.recorder.terms.arguments(ty).to_vec());
        let has_equality = !is_function && parts.into_iter().all(|part| deep(|| self.has_equality(part)));
        self.memory.has_equality.insert(ty, has_equality);
        has_equality
    }

    fn item(&mut self, id: Id, list: Id, place: usize, span: Span) -> Term {
        self.begin(&rule::ITEM, id);
        let list = self.infer(list);
        let Some(components) = self.recorder.terms.parts(list.ty, &LIST) else {
            if !self.recorder.terms.is_unknown(list.ty) {
                let is_sequence = self.recorder.terms.parts(list.ty, &SEQUENCE).is_some();
                let failure = type_mismatch(self.recorder, list.span, list.ty, "a list such as `(1, true)`")
                    .help_if(is_sequence, "a sequence is taken apart with `hd` and `tl`; for a component of its head, write `(hd s)[1]`");
                let wanted = self.recorder.terms.notation("`(`t₁`, `…`, `tₙ`)`");
                self.refute(list, wanted, failure);
            }
            self.recorder.skip_rest();
            return Term::UNKNOWN;
        };
        let (count, ty) =
            (components.len(), place.checked_sub(1).and_then(|index| components.get(index)).copied());
        let failure = ty.is_none().then(|| {
            let subject = self.recorder.sources.quote(list.span, "the list");
            Failure::new(
                span,
                format!("there is no component {place}: {subject} has {}", counted(count, "component")),
            )
            .label(format!("not between 1 and {count}"))
            .help_if(place == 0, "components count from 1")
        });
        let bounds = [self.recorder.terms.count(place), self.recorder.terms.count(count)];
        self.recorder.require(&IN_RANGE, &bounds, failure);
        ty.unwrap_or(Term::UNKNOWN)
    }
}
