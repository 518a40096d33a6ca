//! The meaning of statements, claims and judgements.

use rustc_hash::FxHashSet;

use super::Resolver;
use super::arithmetic::Quantity;
use super::fault::ResolveFault;
use super::terms::at;
use crate::lang::calculus::Form;
use crate::lang::proof::{Context, Query};
use crate::lang::term::{Kind, Name, Span, Term, Type};
use crate::syntax::statement::{
    BasisMember, Claim, Declaration, Expression, Likeness, Located, Statement, WrittenStep,
};
use crate::syntax::token::Need;
use crate::syntax::tree::{JudgementTree, RelationTree, Sentence, Syntax, Tree, TypedTree};

impl Resolver<'_> {
    pub fn statement(&mut self, sentence: &Sentence) -> Option<Statement> {
        let declaration = match sentence {
            Sentence::Evaluate(TypedTree { subject, ty: None }) => {
                let value = self.value(subject)?;
                return self.expression(value, subject.span).map(Statement::Evaluate);
            }
            // A result, pasted back with its type.
            Sentence::Evaluate(TypedTree { subject, ty: Some(ty) }) => {
                let span = subject.span.to(ty.span);
                let (term, ty) = self.typed(subject, Some(ty))?;
                if !self.calculus.is_typed() {
                    return self.fail(span, ResolveFault::Lacks(Need::Types));
                }
                let ascribed = ty.map(|ty| at(span, Kind::Ascribed(term.clone(), ty.value)));
                return Some(Statement::Evaluate(Expression::Term(ascribed.unwrap_or(term))));
            }
            Sentence::Let { name, declared, body } => {
                let name = name.map(|name| self.located_name(name));
                let (body, declared) = match declared {
                    Some(ty) => {
                        self.typed(body, Some(ty)).map(|(term, ty)| (Expression::Term(term), ty))?
                    }
                    None => {
                        let value = self.named_value(body)?;
                        if let Quantity::Vector(term) = &value {
                            self.lint_final_in(body, term);
                        }
                        (self.expression(value, body.span)?, None)
                    }
                };
                Declaration::Let { name: name?, declared, body }
            }
            Sentence::Family { name, parameters, body } => {
                Declaration::Family(self.family((*name)?, parameters, body)?.into())
            }
            Sentence::Type(name, ty) => {
                let (name, ty) =
                    name.and_then(|name| self.new_type_name(name)).zip(self.located_type(ty))?;
                Declaration::Type { name, ty }
            }
            Sentence::Assume(name, ty) => {
                let (name, ty) =
                    name.map(|name| self.located_name(name)).zip(self.located_type(ty))?;
                Declaration::Assume { name, ty }
            }
            Sentence::Unknowns(names) => Declaration::Unknowns(self.distinct_names(names)?),
            Sentence::Amplitudes(names) => Declaration::Amplitudes(self.distinct_names(names)?),
            Sentence::Basis(name, members) => {
                let (span, members) = name.zip(self.each(members, Self::member))?;
                let Ok(members) = members.try_into() else {
                    return self.fail(span, ResolveFault::NotTwoKets);
                };
                Declaration::Basis { name: self.located_name(span), members }
            }
            Sentence::Assert(left, claim) => return self.claim(left, claim).map(Statement::Assert),
            Sentence::Refute(left, claim) => return self.claim(left, claim).map(Statement::Refute),
            Sentence::Mistake => return None,
        };
        Some(Statement::Declare(declaration))
    }

    fn expression(&mut self, value: Quantity<Term>, span: Span) -> Option<Expression> {
        match value {
            Quantity::Scalar(scalar) if self.calculus.has(Form::Scaling) => {
                Some(Expression::Scalar(scalar))
            }
            value => self.sized(value, span).map(Expression::Term),
        }
    }

    pub fn term_in(&mut self, context: &Context, tree: &Tree) -> Option<Term> {
        self.context =
            context.entries().iter().map(|(name, ty)| (name.clone(), Some(ty.clone()))).collect();
        self.term(tree)
    }

    pub fn query(&mut self, judgement: &JudgementTree) -> Option<Query> {
        let context = self.each(&judgement.context, Self::variable);
        let (term, goal) =
            self.typed(&judgement.conclusion.subject, judgement.conclusion.ty.as_ref())?;
        Some(Query { context: Context::from_iter(context?), term, goal: goal.map(|it| it.value) })
    }

    fn variable(&mut self, TypedTree { subject, ty }: &TypedTree) -> Option<(Name, Type)> {
        let name = self.name(subject.span);
        let is_new = self.context.insert(name.clone(), None).is_none();
        match (&subject.node, ty) {
            (Syntax::Mistake, _) => None,
            (Syntax::Name, Some(ty)) if is_new => {
                let ty = self.ty(ty)?;
                self.context.insert(name.clone(), Some(ty.clone()));
                Some((name, ty))
            }
            (Syntax::Name, Some(_)) => self.fail(subject.span, ResolveFault::Twice),
            _ => self.fail(subject.span, ResolveFault::NotVariable),
        }
    }

    /// A term with the type that is asked of it, where `_` asks for none.
    pub(super) fn typed(
        &mut self,
        term: &Tree,
        ty: Option<&Tree>,
    ) -> Option<(Term, Option<Located<Type>>)> {
        let ty = ty.filter(|ty| !ty.is_underscore());
        let term = self.below(ty, |own| own.term(term));
        term.zip(ty.map_or(Some(None), |ty| self.located_type(ty).map(Some)))
    }

    fn claim(&mut self, left: &Tree, relation: &RelationTree) -> Option<Claim> {
        match relation {
            RelationTree::HasType(ty) => {
                self.typed(left, Some(ty)).map(|(term, ty)| Claim::HasType(term, ty))
            }
            RelationTree::Below(right) => {
                let (left, right) = self.located_type(left).zip(self.located_type(right))?;
                Some(Claim::Subtype(left, right))
            }
            RelationTree::Same { likeness, right, probability } => {
                self.equation(left, *likeness, right, probability.as_ref())
            }
            RelationTree::Unitary => self.term(left).map(Claim::Unitary),
            RelationTree::Steps(steps) => {
                let start = self.term(left);
                let steps = self.each(steps, |own, (is_run, reduct, rule)| {
                    Some(WrittenStep {
                        is_run: *is_run,
                        reduct: own.term(reduct)?,
                        rule: rule.map(|rule| own.rule(rule)),
                    })
                });
                Some(Claim::Reduces(start?, steps?))
            }
        }
    }

    /// A label is shown with a † where its rule is a repair.
    fn rule(&self, span: Span) -> Located<Name> {
        let label = self.written(span).trim_end_matches('†');
        Located { value: label.into(), span: span.with(span.start, span.start + label.len()) }
    }

    fn equation(
        &mut self,
        left: &Tree,
        likeness: Likeness,
        right: &Tree,
        probability: Option<&Tree>,
    ) -> Option<Claim> {
        let values = self.value(left).zip(self.value(right));
        let probability = probability.map_or(Some(None), |tree| self.scalar(tree).map(Some))?;
        match values? {
            (Quantity::Scalar(one), Quantity::Scalar(other))
                if likeness == Likeness::Term && probability.is_none() =>
            {
                let located = |value, tree: &Tree| Located { value, span: tree.span };
                Some(Claim::SameScalar(located(one, left), located(other, right)))
            }
            (one, other) => {
                let (left, right) =
                    self.sized(one, left.span).zip(self.sized(other, right.span))?;
                Some(Claim::SameResult { left, likeness, right, probability })
            }
        }
    }

    fn member(&mut self, (ket, vector): &(Tree, Option<Tree>)) -> Option<Located<BasisMember>> {
        let value = match (&ket.node, self.symbols(ket.span).as_slice(), vector) {
            (Syntax::Mistake, ..) => return None,
            (Syntax::Ket, [symbol], Some(vector)) => BasisMember::New(*symbol, self.term(vector)?),
            (Syntax::Ket, [symbol], None) => BasisMember::Shared(self.ket(*symbol, ket.span)?),
            _ => return self.fail(ket.span, ResolveFault::NotOneKet),
        };
        Some(Located { value, span: ket.span.to(vector.as_ref().unwrap_or(ket).span) })
    }

    pub(super) fn distinct_names(&mut self, places: &[Span]) -> Option<Vec<Located<Name>>> {
        let mut seen = FxHashSet::default();
        self.each(places, |own, place| {
            let name = own.located_name(*place);
            if seen.insert(name.value.clone()) {
                Some(name)
            } else {
                own.fail(*place, ResolveFault::Twice)
            }
        })
    }

    /// An abbreviation may not hide `i` or a basis, which types are printed with.
    fn new_type_name(&mut self, span: Span) -> Option<Located<Name>> {
        let name = self.located_name(span);
        match self.reader.scope.basis(&name.value) {
            Some(_) => self.fail(span, ResolveFault::HidesBasis),
            None if self.is_imaginary(&name.value) => self.fail(span, ResolveFault::Imaginary),
            None => Some(name),
        }
    }

    fn located_name(&self, span: Span) -> Located<Name> {
        Located { value: self.name(span), span }
    }
}
