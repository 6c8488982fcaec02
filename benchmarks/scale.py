"""Time and memory of a million native cases against a hundred thousand: python benchmarks/scale.py"""

from timing import compile_kernel, grid_study, print_table, time_sweep, verdict


def main() -> None:
    compile_kernel()
    small, large = (time_sweep(grid_study(tilts, 40, 50), tilts * 2000) for tilts in (50, 500))
    rows = [
        [name, *(f"{value:,.0f}" for value in values), f"{values[1] / values[0]:.1f}", target]
        for name, values, target in (
            ("time (s)", (small.wall_s, large.wall_s), verdict("ratio 12", large.wall_s <= 12 * small.wall_s)),
            ("CPU time (s)", (small.cpu_s, large.cpu_s), ""),
            ("peak memory (MiB)", (small.peak_mib, large.peak_mib), verdict("1,024", large.peak_mib < 1024)),
        )
    ]
    print_table(["", "100,000 cases", "1,000,000 cases", "ratio", "limit"], rows)


if __name__ == "__main__":
    main()
