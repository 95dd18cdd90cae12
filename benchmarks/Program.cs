using NeuroML.Benchmarks;

Dictionary<string, Func<IEnumerable<Comparison>>> all = new()
{
    ["edf"] = Kernels.ReadEdf,
    ["filter"] = Kernels.BandPass,
    ["welch"] = Kernels.Welch,
    ["fft"] = Kernels.Fft,
    ["entropy"] = Entropies.Pairwise,
    ["ica"] = Unmixing.Infomax,
    ["cleaning"] = Cleaning.Report,
    ["voting"] = () => Training.Compare("voting", "vote", mostAucBehind: 0.03),
    ["auto"] = Searching.Auto,
    ["tuners"] = Searching.Tuners,
    ["overhead"] = Training.Overhead,
    ["linear"] = () => Training.Compare("linear", "linear", mostAucBehind: 0.02),
    ["riemann"] = () => Training.Compare("riemann", "riemann", mostAucBehind: 0.02),
};
if (args.Except(all.Keys).Any() || !Directory.Exists(Bench.Data("cohorts")))
{
    Console.Error.WriteLine($"Name any of: {string.Join(", ", all.Keys)}. NEUROML_TEST_DATA must name the folder that holds cohorts/ and peers/.");
    return 2;
}

Console.WriteLine("| Work | Peer | Peer's time | NeuroML's | Ratio | Agreement |\n|---|---|---|---|---|---|");
bool agree = true;
foreach (Comparison result in (args.Length > 0 ? args : [.. all.Keys]).SelectMany(name => all[name]()))
{
    Console.WriteLine(result);
    agree &= result.Agrees;
}

return agree ? 0 : 1;
