import json
import subprocess
import time
import unittest

from support import ROOT, TABLE_ONE, command, flags, folder, shell

# Both ranks stay on this machine, and each launcher's own traffic stays on loopback.
LAUNCHERS = [
    "mpirun.openmpi --allow-run-as-root --oversubscribe --bind-to none --host localhost:2 --mca oob_tcp_if_include lo -n 2",
    "mpirun.mpich -launcher fork -hosts localhost -iface lo -n 2",
]


def merged(place):
    return json.loads(shell("fastfade merge part-*.json --format json", place))


class ClusterTests(unittest.TestCase):
    def test_two_ranks_merge_to_the_bits_of_one_process(self):
        for name, job in ("ccdf", dict(TABLE_ONE, method="mc", paths=100_001)), ("tail", dict(TABLE_ONE, at=[3, 3.83])):
            whole = command(name, **job)
            for launcher in LAUNCHERS:
                with self.subTest(name=name, launcher=launcher):
                    place = folder()
                    shell(f"{launcher} fastfade {name} {flags(**job)} --shard auto --out 'part-{{shard}}.json'", place)
                    self.assertEqual(whole | {"seconds": 0, "shards": 2}, merged(place) | {"seconds": 0})

    def test_a_killed_rank_leaves_nothing_and_can_run_again(self):
        place, job = folder(), dict(TABLE_ONE, method="mc", paths=2e6)
        rank = f"fastfade ccdf {flags(**job)} --out part-{{shard}}.json --shard"
        shell(f"{rank} 0/2", place)
        with subprocess.Popen([*rank.split(), "1/2", "--backend", "scalar", "--threads", "1"], cwd=place) as victim:
            time.sleep(0.3)
            victim.kill()
        self.assertRaisesRegex(AssertionError, "Missing: shard 1/2", merged, place)
        shell(f"{rank} 1/2", place)
        self.assertEqual(command("ccdf", **job)["results"], merged(place)["results"])

    def test_the_sbatch_sample_runs_under_the_variables_of_an_array(self):
        place, script = folder(), ROOT / "samples/slurm/tail.sbatch"
        shell(f"bash {script}", place, PATHS="4e4", SLURM_ARRAY_TASK_ID="0", SLURM_ARRAY_TASK_COUNT="2")
        shell(f"bash {script} 1/2", place, PATHS="4e4", SLURM_ARRAY_TASK_ID="1", SLURM_ARRAY_TASK_COUNT="1")
        self.assertEqual((2, True), (merged(place)["shards"], merged(place)["converged"]))
