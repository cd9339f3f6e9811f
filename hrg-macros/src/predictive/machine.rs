//! A machine as one expression, with a local variable for each register.

use super::cases::Cases;
use super::names::{finder, number, start_checks};
use super::structure::{Jump, Structure};
use crate::edges::{local, locals};
use hrg_analysis::predictive::plan::{BlockId, Exit, Log, Machine, Op, Plan, Probe, Record, Reg, Want};
use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{ToTokens, TokenStreamExt};
use std::collections::BTreeSet;

/// An expression of type `Stuck` that uses `run`, `edges` and `stack`. A machine that records also uses `recorder`, and
/// one that logs `log`. Their stack of parts is the place `parts`.
pub fn body(plan: &Plan, machine: &Machine, parts: TokenStream) -> TokenStream {
    let registers = locals("r", machine.registers);
    let structure = Structure::new(machine);
    let cases = Cases::new(machine, &structure);
    let writer = Writer { plan, machine, structure, cases, parts, registers: &registers };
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
    code! { 'run: { #table #(#start_nodes)* #(let mut #others = 0_u32;)* #new let mut chosen = 0_u32; #code } }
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
    parts: TokenStream,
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

    /// Whether a block that follows the reading of `edge` takes it from that variable, so that it is never pushed.
    fn takes_edge(&self, from: BlockId, to: BlockId) -> bool {
        let first = self.machine.blocks[to].ops.iter().find(|op| op.uses_parts());
        let pops = first.is_some_and(|op| op.popped_parts() > 0);
        pops && matches!(self.structure.jump(from, to), Jump::Inline) && !self.structure.is_loop[to.index()]
    }

    /// A block and all that it dominates. Control never falls out of its end.
    fn tree(&self, id: BlockId) -> TokenStream {
        self.tree_after(id, false)
    }

    /// With `has_edge`, the last of the parts is in `edge`.
    fn tree_after(&self, id: BlockId, mut has_edge: bool) -> TokenStream {
        let block = &self.machine.blocks[id];
        let mut code = TokenStream::new();
        for (position, op) in block.ops.iter().enumerate() {
            code.extend(self.op(op, (id, position), op.uses_parts() && std::mem::take(&mut has_edge)));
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

    fn op(&self, op: &Op, site: (BlockId, usize), has_edge: bool) -> TokenStream {
        let parts = &self.parts;
        let popped = locals("p", op.popped_parts() - usize::from(has_edge));
        let pop = (!popped.is_empty()).then(|| code! { let [#(#popped),*] = #parts.pop(); });
        let part = |&place: &u16| popped.get(usize::from(place)).map_or_else(|| code!(edge), Ident::to_token_stream);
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
                code! { stack.push([#(#fields,)* #(#kinds),*]); }
            }
            Op::Pop(frame, fields) => {
                let words = (0..self.machine.size(*frame)).map(|word| match fields.get(word) {
                    Some(&Some(reg)) => self.register(reg).to_token_stream(),
                    _ => code!(_),
                });
                code! { [#(#words),*] = stack.pop(); }
            }
            Op::Discard(frames) => {
                let words = number(frames.iter().map(|&frame| self.machine.size(frame)).sum());
                code! { stack.discard(#words); }
            }
            Op::Record(Record { rule, nodes, places, terminals }) => {
                let written = places.iter().map(part);
                let terminals = number(*terminals);
                let nodes = self.all(nodes);
                let rule = number(rule.index());
                code! { #pop recorder.record([#rule #(, #nodes)* #(, #written)*], #terminals); }
            }
            Op::Log(Log { rule, nodes, places, .. }) => {
                let written = places.iter().map(part);
                let nodes = self.all(nodes);
                let rule = number(rule.index());
                code! { #pop log.push([#rule #(, #nodes)* #(, #written)*]); }
            }
            Op::Release(_) => code!(#pop),
            Op::BeginCount(rounds) => code! { #parts.push([#rounds]); },
            Op::CountRound => code! { #parts.increment(); },
            Op::Note(..) => code!(),
        }
    }

    fn exit(&self, id: BlockId, exit: &Exit) -> TokenStream {
        let branch = |test: TokenStream, targets: &[BlockId; 2]| {
            let [then, otherwise] = targets.map(|target| self.jump(id, target));
            code! { if #test { #then } #otherwise }
        };
        match exit {
            Exit::Jump(target) => self.jump(id, *target),
            Exit::Find(Probe { lookup, keys, among }, new, [found, otherwise]) => {
                let find = finder(among.map_or(lookup.index(), |among| self.plan.lookups.len() + among.family));
                let keys = self.all(keys);
                let take = new.is_some();
                let found_nodes = local("new", self.plan.lookups[*lookup].new_ports.len());
                let label = among.map(|among| if among.chooses { code!(None) } else { code!(Some(chosen)) });
                let choose = among.filter(|among| among.chooses).map(|_| code! { chosen = label_of(edges, edge); });
                let store = new
                    .as_ref()
                    .filter(|new| !new.is_empty())
                    .map(|new| self.all(new))
                    .map(|new| code! { [#(#new),*] = #found_nodes; });
                let is_held = self.machine.held[self.plan.lookups[*lookup].label.index()];
                let parts = &self.parts;
                let then = match take && is_held {
                    true if self.takes_edge(id, *found) => self.tree_after(*found, true),
                    true => [code! { #parts.push([edge]); }, self.jump(id, *found)].into_iter().collect(),
                    false => self.jump(id, *found),
                };
                let otherwise = self.jump(id, *otherwise);
                let call =
                    code!(let Some(edge) = #find(&mut run, edges, [#(#keys),*], #take, &mut #found_nodes, #label));
                code! { if #call { #choose #store #then } #otherwise }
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
            Exit::End => code! { break 'run Stuck::Ended; },
        }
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
            let label = if probe.among.is_some() { code!(chosen) } else { number(label.index()).to_token_stream() };
            code!(#label #traits #(, #ports)*)
        });
        code!(#(#each),*)
    }
}
