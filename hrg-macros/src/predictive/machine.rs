//! A machine as one expression, with a local variable for each register.

use super::cases::Cases;
use super::names::{finder, number, start_checks};
use super::structure::{Jump, Structure};
use crate::edges::{local, locals};
use hrg_analysis::predictive::plan::{BlockId, Choice, Exit, Machine, Op, Plan, Probe, Read, Reg, Want, Write};
use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{ToTokens, TokenStreamExt};
use std::collections::BTreeSet;

/// An expression of type `Stuck` that uses `run`, `edges` and `stack`. A machine that derives also sets `start`.
pub fn body(plan: &Plan, machine: &Machine) -> TokenStream {
    let registers = locals("r", machine.registers);
    let structure = Structure::new(machine);
    let cases = Cases::new(machine, &structure);
    let writer = Writer { plan, machine, structure, cases, registers: &registers };
    let start_nodes = registers.iter().enumerate().take(plan.start_nodes.len()).map(|(node, register)| {
        let checks = start_checks(node);
        code! { let Some(mut #register) = run.read_start_node(#checks) else { break 'run Stuck::Unstarted }; }
    });
    let table = (!writer.cases.table.is_empty()).then(|| {
        let kinds = writer.cases.table.iter().map(|kind| number(kind.map_or(0, |kind| kind.index())));
        code! { static KINDS: &[u32] = &[#(#kinds),*]; }
    });
    let code = writer.heads();
    let others = &registers[plan.start_nodes.len()..];
    let counts: BTreeSet<usize> = plan.lookups.iter().map(|lookup| lookup.new_ports.len()).collect();
    let new = counts.iter().map(|&count| local("new", count));
    let new = code! { #(let mut #new = [0_u32; #counts];)* };
    code! { 'run: { #table #(#start_nodes)* #(let mut #others = 0_u32;)* #new #code } }
}

/// `'loop3` or `'join3`.
struct Label(&'static str, BlockId);

impl ToTokens for Label {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let mut tick = Punct::new('\'', Spacing::Joint);
        tick.set_span(proc_macro2::Span::mixed_site());
        tokens.append(tick);
        tokens.append(local(self.0, self.1.index()));
    }
}

struct Writer<'a> {
    plan: &'a Plan,
    machine: &'a Machine,
    structure: Structure,
    cases: Cases,
    registers: &'a [Ident],
}

impl Writer<'_> {
    fn register(&self, reg: Reg) -> &Ident {
        &self.registers[usize::from(reg)]
    }

    fn all(&self, regs: &[Reg]) -> Vec<&Ident> {
        regs.iter().map(|&reg| self.register(reg)).collect()
    }

    /// All blocks.
    fn heads(&self) -> TokenStream {
        let later: Vec<_> = self.structure.heads().skip(1).collect();
        let first = self.tree(BlockId(0));
        if later.is_empty() {
            return first;
        }
        let code = if self.structure.has_few_heads {
            let dispatched = later.iter().filter(|&&head| self.structure.is_dispatched(self.machine, head));
            let (numbers, labels): (Vec<_>, Vec<_>) =
                dispatched.map(|&head| (number(head.index()), Label("join", head))).unzip();
            self.with_joins(code! { match at { #(#numbers => break #labels,)* _ => { #first } } }, &later)
        } else {
            let (numbers, trees): (Vec<_>, Vec<_>) =
                later.iter().map(|&head| (number(head.index()), self.tree(head))).unzip();
            code! { match at { #(#numbers => { #trees })* _ => { #first } } }
        };
        code! { let mut at = 0_u32; loop { at = 'dispatch: { #code }; } }
    }

    /// Code, and then blocks that it reaches by `break`.
    fn with_joins(&self, code: TokenStream, joins: &[BlockId]) -> TokenStream {
        joins.iter().fold(code, |code, &join| {
            let label = Label("join", join);
            let after = self.tree(join);
            code! { #label: { #code } #after }
        })
    }

    /// A block and all that it dominates. Control never falls out of its end.
    fn tree(&self, id: BlockId) -> TokenStream {
        let block = &self.machine.blocks[id];
        let mut code = TokenStream::new();
        for (position, op) in block.ops.iter().enumerate() {
            code.extend(self.op(op, (id, position)));
        }
        code.extend(self.exit(id, &block.exit));
        let code = self.with_joins(code, &self.structure.joins[id.index()]);
        let label = Label("loop", id);
        if self.structure.is_loop[id.index()] {
            code! { #label: loop { #code } }
        } else {
            code
        }
    }

    fn jump(&self, from: BlockId, to: BlockId) -> TokenStream {
        let again = Label("loop", to);
        let join = Label("join", to);
        let number = number(to.index());
        match self.structure.jump(from, to) {
            Jump::Inline => self.tree(to),
            Jump::Continue => code! { continue #again; },
            Jump::Break => code! { break #join; },
            Jump::Dispatch => code! { break 'dispatch #number; },
        }
    }

    fn op(&self, op: &Op, site: (BlockId, usize)) -> TokenStream {
        match op {
            Op::Move(pairs) => {
                let (to, from): (Vec<_>, Vec<_>) =
                    pairs.iter().map(|&(to, from)| (self.register(to), self.register(from))).unzip();
                code! { [#(#to),*] = [#(#from),*]; }
            }
            Op::Push(frame, fields) => {
                let kind = match self.cases.offsets.get(&site).copied().map(number) {
                    Some(offset) => code!(KINDS[kind as usize + #offset]),
                    None => number(frame.index()).into_token_stream(),
                };
                let kinds = vec![kind; self.machine.size(*frame) - fields.len()];
                let fields = self.all(fields);
                code! { stack.push([#(#kinds,)* #(#fields),*]); }
            }
            Op::Pop(frame, fields) => {
                let others = (fields.len()..self.machine.size(*frame)).map(|_| code!(_));
                let fields = fields.iter().map(|reg| reg.map_or(code!(_), |reg| self.register(reg).to_token_stream()));
                code! { [#(#others,)* #(#fields),*] = stack.pop(); }
            }
            Op::Discard(frames) => {
                let words = number(frames.iter().map(|&frame| self.machine.size(frame)).sum());
                code! { stack.discard(#words); }
            }
            Op::DiscardIfEmpty(frame, lists) => {
                let words = number(self.machine.size(*frame));
                let (columns, nodes): (Vec<_>, Vec<_>) =
                    lists.iter().map(|&(column, node)| (number(column), self.register(node))).unzip();
                code! { stack.discard_if(#(run.is_empty(#columns, #nodes))&*, #words); }
            }
            Op::Write(Write { rule, words, terminals, into }) => {
                let rule = self.rule(rule);
                let words = self.all(words);
                let terminals = number(*terminals);
                let into = into.iter().map(|&reg| self.register(reg));
                code! { #(#into =)* stack.write([#rule #(, #words)*], #terminals); }
            }
            &Op::Increment(into, from) => {
                let [into, from] = [into, from].map(|reg| self.register(reg));
                code! { #into = #from + 1; }
            }
            &Op::Subtract(into, from, less) => {
                let [into, from, less] = [into, from, less].map(|reg| self.register(reg));
                code! { #into = #from - #less; }
            }
            Op::Note(..) => code!(),
        }
    }

    /// A table, since a `match` might become a branch.
    fn rule(&self, choice: &Choice) -> TokenStream {
        match choice {
            Choice::Rule(rule) => number(rule.index()).into_token_stream(),
            Choice::ByLabel(label, rules) => {
                let mut table = Vec::new();
                for (label, rule) in rules {
                    *hrg_analysis::index::slot(&mut table, label.index()) = rule.index();
                }
                let table = table.into_iter().map(number);
                let label = self.register(*label);
                code!((&[#(#table),*])[#label as usize])
            }
        }
    }

    fn exit(&self, id: BlockId, exit: &Exit) -> TokenStream {
        let branch = |test: TokenStream, targets: &[BlockId; 2]| {
            let [then, otherwise] = targets.map(|target| self.jump(id, target));
            code! { if #test { #then } #otherwise }
        };
        match exit {
            Exit::Jump(target) => self.jump(id, *target),
            Exit::Find(Probe { lookup, keys, among }, read, [found, otherwise]) => {
                let find = finder(among.map_or(lookup.index(), |among| self.plan.lookups.len() + among.family));
                let keys = self.all(keys);
                let take = read.is_some();
                let new = local("new", self.plan.lookups[*lookup].new_ports.len());
                let label = among.map(|among| match among.label.map(|reg| self.register(reg)) {
                    Some(label) => code!(Some(#label)),
                    None => code!(None),
                });
                let store = read.as_ref().map(|read| self.store(read, &new));
                let [then, otherwise] = [found, otherwise].map(|&target| self.jump(id, target));
                let call = code!(#find(&mut run, edges, [#(#keys),*], #take, &mut #new, #label));
                code! { if let Some(edge) = #call { #store #then } #otherwise }
            }
            Exit::IfExhausted(targets) => branch(code!(run.is_exhausted()), targets),
            Exit::IfSame(a, b, targets) => {
                let a = self.register(*a);
                let b = self.register(*b);
                branch(code!(#a == #b), targets)
            }
            Exit::Return(_) => {
                let groups = &self.cases.groups[&id];
                let arms = groups.iter().enumerate().map(|(nth, group)| {
                    let kinds = group.kinds.iter().map(|kind| number(kind.index()));
                    let pattern = if nth + 1 < groups.len() { code!(#(#kinds)|*) } else { code!(_) };
                    let pattern = if group.kinds.len() > 1 { code!(kind @ (#pattern)) } else { pattern };
                    let jump = self.jump(id, group.target);
                    code! { #pattern => { #jump } }
                });
                code! { match stack.top() { #(#arms)* } }
            }
            Exit::Missing(probes) => {
                let words = probes.iter().map(|probe| self.expected(probe));
                code! { break 'run Stuck::missing(&[#(#words),*]); }
            }
            Exit::End(record) => {
                let record = record.iter().map(|&reg| self.register(reg));
                code! { #(start = #record;)* break 'run Stuck::Ended; }
            }
        }
    }

    /// Keeps what is needed of `edge`, whose new nodes are in `new`.
    fn store(&self, Read { nodes, edge, label }: &Read, new: &Ident) -> TokenStream {
        let nodes = self.all(nodes);
        let nodes = (!nodes.is_empty()).then(|| code! { [#(#nodes),*] = #new; });
        let [edge, label] = [edge, label].map(|reg| reg.iter().map(|&reg| self.register(reg)));
        code! { #nodes #(#edge = edge;)* #(#label = label_of(edges, edge);)* }
    }

    fn expected(&self, probe: &Probe) -> TokenStream {
        let lookup = &self.plan.lookups[probe.lookup];
        let ports = lookup.wants.iter().map(|want| match *want {
            Want::Key(key) => self.register(probe.keys[key]).to_token_stream(),
            Want::New(0) => code!(NEW),
            Want::New(nth) => {
                let nth = number(nth);
                code!(NEW + #nth)
            }
            Want::Any => code!(ANY),
        });
        let ports: Vec<_> = ports.collect();
        let traits = Some(lookup.traits()).filter(|&traits| traits != 0).map(|traits| code!(+ #traits));
        let each = lookup.labels().map(|label| {
            let label = match probe.among.and_then(|among| among.label) {
                Some(chosen) => self.register(chosen).to_token_stream(),
                None => number(label.index()).to_token_stream(),
            };
            code!(#label #traits #(, #ports)*)
        });
        code!(#(#each),*)
    }
}
