//! The stack works on pointers, so it is held against two plain vectors.

use hrg_runtime::predictive::Stack;

/// Pushes, pops and writes in waves, so that the memory grows with much on either side of it.
fn exercise(mut stack: Stack) -> (Stack, Vec<u32>) {
    let mut frames = Vec::new();
    let mut output = Vec::new();
    for step in 0..40_000_u32 {
        let is_rising = step / 3_000 % 3 < 2;
        match step.wrapping_mul(0x9E37_79B9) >> 29 {
            0 | 1 => {
                stack.write([step, !step, 7], 0);
                output.extend([step, !step, 7]);
            }
            2 if frames.len() >= 3 => {
                stack.discard_if(step % 2 == 0, 3);
                frames.truncate(frames.len() - if step % 2 == 0 { 3 } else { 0 });
            }
            _ if is_rising || frames.len() < 2 => {
                stack.push([step, step + 1]);
                frames.extend([step + 1, step]);
            }
            _ => assert_eq!(stack.pop(), [frames.pop().unwrap(), frames.pop().unwrap()]),
        }
    }
    assert!(frames.len() > 1_000, "too easy: {}", frames.len());
    assert!(stack.words().iter().eq(frames.iter().rev()));
    (stack, output)
}

#[test]
fn frames_and_output_survive_the_growth_of_their_memory() {
    for edges in [0, 10, 100_000] {
        for stack in [Stack::for_derivation(edges), Stack::for_log(edges)] {
            let (stack, output) = exercise(stack);
            assert_eq!(stack.into_output(), output);
        }
    }
}

#[test]
fn memory_that_is_used_again_starts_empty() {
    let mut memory = exercise(Stack::new(&mut Vec::new())).0.release();
    let (stack, output) = exercise(Stack::new(&mut memory));
    assert_eq!(stack.into_output(), output);
}

#[test]
#[should_panic = "what is popped has been pushed"]
fn a_pop_cannot_reach_past_the_memory() {
    let mut stack = Stack::for_log(10);
    stack.push([1]);
    stack.pop::<2>();
}
