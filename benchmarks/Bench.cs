using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace NeuroML.Benchmarks;

/// <summary>
/// Times work here and in peers.py in the same way: the median of as many calls as fit in a second, after a second of warming up.
/// </summary>
internal static class Bench
{
    public static string Python => Environment.GetEnvironmentVariable("PYTHON") ?? "python3";

    public static string Data(string relative) =>
        Path.GetFullPath(Path.Combine(Environment.GetEnvironmentVariable("NEUROML_TEST_DATA") ?? "../shared", relative));

    public static (double Seconds, T Output) Time<T>(Func<T> work)
    {
        List<double> times = [];
        T output = default!;
        long kept = 0;
        for (int round = 0; round < 2; round++)
        {
            for (times.Clear(); times.Sum() < 1;)
            {
                // Python frees the last result at once, and so reuses its memory. Fresh pages can cost more than the work itself.
                if (GC.GetTotalMemory(forceFullCollection: false) > kept + (16 << 20))
                {
                    kept = GC.GetTotalMemory(forceFullCollection: true);
                }

                long start = Stopwatch.GetTimestamp();
                output = work();
                times.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
            }
        }

        return (times.Order().ElementAt(times.Count / 2), output);
    }

    /// <summary>Times a function of peers.py on an EDF file.</summary>
    public static (double Seconds, float[] Output) Peer(string function, string recording, params string[] arguments) =>
        InScratch(folder =>
        {
            string output = Path.Combine(folder, "output");
            string printed = Run(
                Python,
                [Path.Combine(AppContext.BaseDirectory, "peers.py"), function, recording, output, .. arguments]
            ).Output;
            return (
                double.Parse(printed, CultureInfo.InvariantCulture),
                MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(output)).ToArray()
            );
        });

    public static Ran Run(string program, params string[] arguments)
    {
        long start = Stopwatch.GetTimestamp();
        long peak = 0;
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        while (!process.WaitForExit(TimeSpan.FromMilliseconds(25)))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (Exception ended) when (ended is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // The last reading stands.
            }
        }

        return process.ExitCode == 0
            ? new(Stopwatch.GetElapsedTime(start).TotalSeconds, output.Result, peak / 1e6)
            : throw new InvalidOperationException(error.Result);
    }

    /// <summary>A place that outlasts the run, for reports to look at.</summary>
    public static string Kept(string name) => Path.Combine(Path.GetTempPath(), "neuroml-benchmarks", name);

    public static T InScratch<T>(Func<string, T> work)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("neuroml-");
        try
        {
            return work(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public sealed record Ran(double Seconds, string Output, double PeakMb);
}
