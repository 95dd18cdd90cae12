using System.Diagnostics;
using System.Text.Json.Nodes;
using NeuroML.Studio;

namespace NeuroML.Benchmarks;

/// <summary>The studio's server, over HTTP on loopback.</summary>
internal static class Serving
{
    private const string View = "file=hour.edf&high_pass=0.5&low_pass=45&notch=auto&reference=average&find_bad=true&reject=true";

    public static IEnumerable<Measurement> Studio() => Bench.InScratch(folder => Measure(folder).GetAwaiter().GetResult());

    private static async Task<List<Measurement>> Measure(string folder)
    {
        StrokeSimulator.Write(Path.Combine(folder, "hour.edf"), StrokeSimulator.Simulate(1, new() { Seconds = 3600 }));
        Training.Run(
            "train",
            Bench.Data("cohorts/dementia"),
            "--label",
            "Group",
            "--hold-out",
            "0.2",
            "--no-audit",
            "--no-explain",
            "--out",
            folder
        );
        MLContext ml = new();
        ml.ConfigureEeg(new() { MemoryBytes = 32 << 20 });
        await using StudioServer server = await StudioServer.StartAsync(ml, folder);
        using HttpClient client = new() { BaseAddress = new(server.Address, "api/") };
        List<Measurement> found =
        [
            await Clients(client, folder),
            await Time("Open and clean a simulated hour", 1, _ => [$"cleaning?{View}"], double.MaxValue),
        ];
        foreach (int seconds in (int[])[10, 300])
        {
            found.Add(
                await Time(
                    $"Scroll it, in windows of {seconds} s",
                    100,
                    i =>
                        ((string[])["traces?raw=true&points=1200", "topomap?band=delta", "spectrum?channel=Cz"]).Select(route =>
                            $"{route}&{View}&start={33 * i}&seconds={seconds}"
                        ),
                    0.1
                )
            );
        }

        found.Add(await Time("Change its band", 100, i => [$"topomap?{View}&start=1800&band={FrequencyBand.Classical[i % 5].Name}"], 0.1));
        return found;

        async Task<Measurement> Time(string work, int count, Func<int, IEnumerable<string>> requests, double limit)
        {
            double[] times = new double[count];
            for (int i = 0; i < count; i++)
            {
                long start = Stopwatch.GetTimestamp();
                await Task.WhenAll(requests(i).Select(client.GetByteArrayAsync));
                times[i] = Stopwatch.GetElapsedTime(start).TotalSeconds;
            }

            Array.Sort(times);
            return new(work, times[count / 2], times[count * 95 / 100] < limit, $"95% within {1000 * times[count * 95 / 100]:0} ms");
        }
    }

    private static async Task<Measurement> Clients(HttpClient client, string folder)
    {
        string[] files = [.. Directory.GetFiles(Bench.Data("cohorts/dementia"), "*.edf", SearchOption.AllDirectories).Order().Take(16)];
        JsonArray expected = JsonNode
            .Parse(Training.Run(["predict", Path.Combine(folder, "model.zip"), .. files, "--json"]).Output)!
            .AsArray();
        List<long> resident = [];
        bool same = true;
        long start = Stopwatch.GetTimestamp();
        for (int round = 0; round < 40; round++)
        {
            same &= (
                await Task.WhenAll(
                    files.Select(
                        async (file, i) =>
                        {
                            using ByteArrayContent body = new(await File.ReadAllBytesAsync(file));
                            using HttpResponseMessage response = await client.PostAsync("predict", body);
                            return JsonNode.DeepEquals(
                                JsonNode.Parse(await response.Content.ReadAsStringAsync())![0]!["probabilities"],
                                expected[i]!["probabilities"]
                            );
                        }
                    )
                )
            ).All(equal => equal);
            resident.Add(Environment.WorkingSet / 1_000_000);
        }

        return new(
            "16 clients post a real recording each, 40 times",
            Stopwatch.GetElapsedTime(start).TotalSeconds,
            same && resident[30..].Max() < 1.25 * resident[10..20].Max(),
            $"the answers of `predict`; at most {resident[10..20].Max()}, "
                + $"{resident[20..30].Max()} and {resident[30..].Max()} MB in the second, third and last ten"
        );
    }
}
