"""Times `hrg parse builtin:bpmn` from file to verdict, beside pm4py if that is installed.

Usage: python3 hrg-cli/benches/bpmn.py target/release/hrg
"""

import importlib.util
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SIZES = [100, 300, 1_000, 10_000]
SEEDS = range(5)
# Its time grows with about the cube of the size.
MOST_FOR_PM4PY = 300


class Model:
    """A random process of nested sequences, choices, parallel blocks and loops."""

    def __init__(self, size: int, seed: int) -> None:
        self.random = random.Random(seed)
        self.tags: list[str] = []
        self.flows: list[tuple[int, int]] = []
        self.joins: list[int] = []
        self.after(self.block(self.after(None, "startEvent"), size - 2), "endEvent")

    def after(self, last: int | None, tag: str) -> int:
        self.tags.append(tag)
        node = len(self.tags) - 1
        if last is not None:
            self.flows.append((last, node))
        return node

    def shares(self, total: int, count: int) -> list[int]:
        cuts = [0, *sorted(self.random.sample(range(1, total), count - 1)), total]
        return [end - start for start, end in zip(cuts, cuts[1:])]

    def block(self, last: int, size: int) -> int:
        """Appends so many nodes, and gives the last."""
        if size == 1:
            return self.after(last, "task")
        kind = self.random.choice(["sequence", "sequence", "choice", "parallel", "loop"] if size >= 5 else ["sequence"])
        if kind == "sequence":
            first, second = self.shares(size, 2)
            return self.block(self.block(last, first), second)
        tag = "parallelGateway" if kind == "parallel" else "exclusiveGateway"
        opening = self.after(last, tag)
        if kind == "loop":
            body, back = self.shares(size - 2, 2)
            closing = self.after(self.block(opening, body), tag)
            self.flows.append((self.block(closing, back), opening))
            return closing
        ends = [self.block(opening, share) for share in self.shares(size - 2, self.random.choice([2, 3]))]
        closing = self.after(None, tag)
        self.flows.extend((end, closing) for end in ends)
        self.joins.append(closing)
        return closing

    def mismatch(self) -> None:
        """Gives one join the other kind."""
        join = self.random.choice(self.joins)
        self.tags[join] = "exclusiveGateway" if self.tags[join] == "parallelGateway" else "parallelGateway"

    def write(self, path: Path) -> None:
        lines = [f'<{tag} id="n{node}" name="Step {node}"/>' for node, tag in enumerate(self.tags)]
        lines += [f'<sequenceFlow id="f{i}" sourceRef="n{a}" targetRef="n{b}"/>' for i, (a, b) in enumerate(self.flows)]
        self.random.shuffle(lines)
        body = "\n".join(lines)
        namespace = "http://www.omg.org/spec/BPMN/20100524/MODEL"
        path.write_text(f'<definitions xmlns="{namespace}"><process id="p">\n{body}\n</process></definitions>\n')


def time_hrg(hrg: str, path: Path, status: int) -> float:
    """The least processor time of five runs of the whole program."""
    times = []
    for _ in range(5):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        run = subprocess.run([hrg, "parse", "builtin:bpmn", "--brief", path], capture_output=True, check=False)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        assert run.returncode == status, run
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times)


def time_pm4py(path: Path) -> float:
    """The processor time from the file to a process tree, without that of starting Python and importing."""
    import pm4py

    start = time.process_time()
    pm4py.convert_to_process_tree(*pm4py.convert_to_petri_net(pm4py.read_bpmn(str(path))))
    return time.process_time() - start


def summary(times: list[float]) -> str:
    return f"{sorted(times)[len(times) // 2] * 1000:.1f} ms, at most {max(times) * 1000:.1f}" if times else "-"


def main(hrg: str) -> None:
    has_pm4py = importlib.util.find_spec("pm4py") is not None
    print("nodes | hrg, sound | hrg, one gateway mismatched | pm4py, sound")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model.bpmn"
        for size in SIZES:
            sound, mismatched, other = [], [], []
            for seed in SEEDS:
                model = Model(size, seed)
                model.write(path)
                sound.append(time_hrg(hrg, path, 0))
                if has_pm4py and size <= MOST_FOR_PM4PY:
                    other.append(time_pm4py(path))
                model.mismatch()
                model.write(path)
                mismatched.append(time_hrg(hrg, path, 1))
            print(size, summary(sound), summary(mismatched), summary(other), sep=" | ", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
