//! A machine as one expression, with a local variable for each register.

use super::names::{finder, number, start_checks};
use super::structure::{Jump, Structure};
use crate::edges::local;

use hrg_analysis::predictive::plan::{BlockId, Exit, Log, Machine, Op, Plan, Probe, Record, Reg, Want};
use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{ToTokens, TokenStreamExt};

/// An expression of type `Stuck` that uses `run`, `edges`, `stack` and, if the machine records or logs, `recorder`.
pub fn body(plan: &Plan, machine: &Machine) -> TokenStream {
    let registers: Vec<_> = (0..machine.registers).map(|reg| local("r", reg)).collect();
    let writer = Writer { plan, machine, structure: Structure::new(machine), registers: &registers };
    let start_nodes = registers.iter().enumerate().take(plan.start_nodes.len()).map(|(node, register)| {
        let checks = start_checks(node);
        code! { let Some(mut #register) = run.read_start_node(#checks) else { break 'run Stuck::Unstarted }; }
    });
    let heads: Vec<_> = writer.structure.heads().map(|head| (number(head.index()), writer.tree(head))).collect();
    let code = if let [(_, only)] = &heads[..] {
        only.clone()
    } else {
        let arms = heads.iter().map(|(number, tree)| code! { #number => { #tree } });
        code! { let mut at = 0_u32; 'dispatch: loop { match at { #(#arms)* _ => unreachable!() } } }
    };
    let others = &registers[plan.start_nodes.len()..];
    code! { 'run: { #(#start_nodes)* #(let mut #others = 0_u32;)* let mut chosen = 0_u32; #code } }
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
    registers: &'a [Ident],
}

impl Writer<'_> {
    fn register(&self, reg: Reg) -> &Ident {
        &self.registers[usize::from(reg)]
    }

    fn all(&self, regs: &[Reg]) -> Vec<&Ident> {
        regs.iter().map(|&reg| self.register(reg)).collect()
    }

    /// A block and all that it dominates. Control never falls out of its end.
    fn tree(&self, id: BlockId) -> TokenStream {
        let block = &self.machine.blocks[id];
        let mut code: TokenStream = block.ops.iter().map(|op| self.op(op)).collect();
        code.extend(self.exit(id, &block.exit));
        for &join in &self.structure.joins[id.index()] {
            let label = Label("join", join);
            let after = self.tree(join);
            code = code! { #label: { #code } #after };
        }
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
            Jump::Dispatch => code! { at = #number; continue 'dispatch; },
        }
    }

    fn op(&self, op: &Op) -> TokenStream {
        match op {
            Op::Move(pairs) => {
                let (to, from): (Vec<_>, Vec<_>) =
                    pairs.iter().map(|&(to, from)| (self.register(to), self.register(from))).unzip();
                code! { [#(#to),*] = [#(#from),*]; }
            }
            Op::Push(frame, fields) => {
                let kinds = vec![number(frame.index()); self.machine.size(*frame) - fields.len()];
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
                let read = (0..places.len()).map(|place| local("p", place));
                let written = places.iter().map(|&place| local("p", place.into()));
                let terminals = number(*terminals);
                let nodes = self.all(nodes);
                let rule = number(rule.index());
                let pop = (!places.is_empty()).then(|| code! { let [#(#read),*] = recorder.parts.pop(); });
                code! { #pop recorder.record([#rule, #(#nodes,)* #(#written),*], #terminals); }
            }
            Op::Log(Log { rule, nodes, held, places }) => {
                let read = (0..*held).map(|place| local("p", place));
                let written = places.iter().map(|&place| local("p", place.into()));
                let nodes = self.all(nodes);
                let rule = number(rule.index());
                let pop = (*held > 0).then(|| code! { let [#(#read),*] = recorder.parts.pop(); });
                code! { #pop recorder.log([#rule #(, #nodes)* #(, #written)*]); }
            }
            Op::Release(parts) => code! { recorder.parts.discard(#parts); },
            Op::BeginCount(rounds) => code! { recorder.parts.push([#rounds]); },
            Op::CountRound => code! { recorder.count_round(); },
            Op::Note(..) => code!(),
        }
    }

    fn exit(&self, id: BlockId, exit: &Exit) -> TokenStream {
        let branch = |test: TokenStream, first: TokenStream, targets: &[BlockId; 2]| {
            let [then, otherwise] = targets.map(|target| self.jump(id, target));
            code! { if #test { #first #then } #otherwise }
        };
        match exit {
            Exit::Jump(target) => self.jump(id, *target),
            Exit::Find(Probe { lookup, keys, among }, new, targets) => {
                let find = finder(among.map_or(lookup.index(), |among| self.plan.lookups.len() + among.family));
                let keys = self.all(keys);
                let take = new.is_some();
                let label = among.map(|among| if among.chooses { code!(None) } else { code!(Some(chosen)) });
                let choose = among.filter(|among| among.chooses).map(|_| code! { chosen = label_of(edges, edge); });
                let store = new
                    .as_ref()
                    .filter(|new| !new.is_empty())
                    .map(|new| self.all(new))
                    .map(|new| code! { [#(#new),*] = new; });
                let is_held = self.machine.held[self.plan.lookups[*lookup].label.index()];
                let record = (take && is_held).then(|| code! { recorder.parts.push([edge]); });
                let call = code!(let Some(edge) = #find(&mut run, edges, [#(#keys),*], #take, &mut new, #label));
                let count = number(self.plan.lookups[*lookup].new_ports.len());
                let branch = branch(call, code!(#choose #store #record), targets);
                code! { let mut new = [0; #count]; #branch }
            }
            Exit::IfExhausted(targets) => branch(code!(run.is_exhausted()), code!(), targets),
            Exit::IfSame(a, b, targets) => {
                let a = self.register(*a);
                let b = self.register(*b);
                branch(code!(#a == #b), code!(), targets)
            }
            Exit::Return(cases) => {
                let arms = cases.iter().enumerate().map(|(nth, &(frame, target))| {
                    let kind = number(frame.index());
                    let jump = self.jump(id, target);
                    if nth + 1 < cases.len() {
                        code! { #kind => { #jump } }
                    } else {
                        code! { _ => { #jump } }
                    }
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
        let label = if probe.among.is_some() { code!(chosen) } else { number(lookup.label.index()).to_token_stream() };
        let traits = Some(lookup.traits()).filter(|&traits| traits != 0).map(|traits| code!(+ #traits));
        code!(#label #traits #(, #ports)*)
    }
}
