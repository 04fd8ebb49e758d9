"""Records what a release does into a new folder. README.md says when to run it, and how."""
import dataclasses
import inspect
import json
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import calls
import fastfade
import numpy as np

# A file is stored as about this many of its numbers, spread evenly. The stride is odd, so that it visits every column.
SAMPLED_NUMBERS = 24


def run(call, stored, *more):
    """The finished command, and what it wrote with --out."""
    with tempfile.TemporaryDirectory() as out:
        words = [word.format(stored=stored, out=out) for word in call.split()]
        done = subprocess.run(["fastfade", *words, *more], capture_output=True, text=True)
        files = [file for file in Path(out).iterdir() if file.suffix != ".svg"]
        done.stdout = done.stdout.replace(out, "{out}").replace(str(stored), "{stored}")
        return done, describe_file(files[0]) if files else None


def describe_file(file):
    if file.suffix == ".json":
        return json.loads(file.read_text())
    if file.suffix == ".csv":
        head, numbers = file.read_text().split()[0], np.loadtxt(file, delimiter=",", skiprows=1).ravel()
    elif file.suffix == ".npy":
        head, numbers = file.read_bytes()[10:128].decode().strip(), np.load(file).ravel().view(np.float64)
    else:
        head, numbers = "", np.fromfile(file, np.float32)
    stride = next(n for n in range(max(1, numbers.size // SAMPLED_NUMBERS), numbers.size) if n % 2 and n % 3 and n % 5)
    return {"head": head, "count": numbers.size, "stride": stride, "numbers": numbers[::stride].tolist()}


def record_call(call, stored, tolerance=None):
    done, file = run(call, stored, "--format", "json")
    if done.returncode not in (0, 3):
        sys.exit(f"{call}: {done.stderr}")
    columns = run(call, stored, "--format", "csv")[0].stdout.split()[0]
    output = json.loads(done.stdout)
    return {"call": call, "tolerance": tolerance, "code": done.returncode, "columns": columns, "output": output, "file": file}


def record_flags(program):
    """Each command's flags, with the words of those that take one of a few."""
    def help_of(*command):
        return subprocess.run([program, *command, "--help"], capture_output=True, text=True, check=True).stdout

    commands = re.findall(r"^  (\w+)", help_of().split("Commands:")[1], re.MULTILINE)
    pattern = re.compile(r"^  (--[\w-]+) <(.*?)>", re.MULTILINE)
    return {
        command: {flag: value.split("|") if "|" in value and "/" not in value else []
                  for flag, value in pattern.findall(help_of(command))}
        for command in commands
    }


def record_python():
    """Each function's parameters, and each class's members."""
    def describe(thing):
        if inspect.isfunction(thing):
            parameters = inspect.signature(thing).parameters.values()
            return [[each.name, each.kind.name, "" if each.default is each.empty else repr(each.default)] for each in parameters]
        return [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else [
            *getattr(thing, "__annotations__", [])]

    return {name: describe(getattr(fastfade, name)) for name in fastfade.__all__}


def write_lines(file, records):
    file.write_text("".join(json.dumps(record, separators=(",", ":")) + "\n" for record in records))


def main(stored):
    stored.mkdir()
    for call in calls.LOGS:
        run(call, stored)[0].check_returncode()
    with ThreadPoolExecutor(2) as pool:
        write_lines(stored / "seeded.jsonl", pool.map(lambda call: record_call(call, stored), calls.seeded()))
        write_lines(
            stored / "deterministic.jsonl", pool.map(lambda each: record_call(each[0], stored, each[1]), calls.deterministic()))
    write_lines(stored / "refused.jsonl", ({"call": call, "code": run(call, stored)[0].returncode} for call in calls.REFUSED))
    write_lines(stored / "normals.jsonl", (
        {"seed": str(seed), "stride": 9973, "numbers": fastfade.normals(2e5, seed=seed)[::9973].tolist()}
        for seed in (0, 1, 2**64 - 1)))
    write_lines(stored / "flags.jsonl", (
        {"program": program, "command": command, "flags": flags}
        for program in ("fastfade", "fastfade-bench") for command, flags in record_flags(program).items()))
    write_lines(stored / "python.jsonl", ({"name": name, "members": members} for name, members in record_python().items()))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
