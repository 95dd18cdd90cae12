using System.Globalization;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>It is fitted on recordings' means over epochs and steps, since all of a recording's epochs have the same metadata.</summary>
[Stage(
    "cca",
    "Fuses the features with metadata by canonical correlation, and adds the components of both sides. "
        + "With no metadata named, it adds nothing."
)]
internal sealed record CcaStage : LearnedStage
{
    // A kernel's cost grows with the cube of the rows, and the model stores them.
    private const int MostRows = 500;
    private const int MostCategories = 50;

    [Option(
        "metadata",
        "The columns of the cohort to use. One that follows from the diagnosis, such as a severity score, gives the label away.",
        IsMain = true
    )]
    public IReadOnlyList<string> Columns { get; init; } = [];

    [Option("components", "The most pairs of components.", Min = 1, Max = 100)]
    public int Components { get; init; } = 4;

    [Option("ridge", "λ, which is added to the diagonal of each side's covariance, after standardising.", Min = 0)]
    public double Ridge { get; init; } = 0.1;

    [Option("kernel", "Whether to use a radial kernel. The model then stores the training recordings' mean features and metadata.")]
    public bool Kernel { get; init; }

    internal override IReadOnlyList<string> Metadata => Columns;

    protected override void Learn(Example[] examples, string[] slots, BinaryWriter state)
    {
        if (Columns.Count == 0)
        {
            return;
        }

        string[][] categories =
        [
            .. Columns.Select((name, c) => Categories(name, [.. examples.Select(example => example.Metadata[c]).OfType<string>()])),
        ];
        int count = Kernel ? Math.Min(MostRows, examples.Length) : examples.Length;
        Example[] rows = [.. Enumerable.Range(0, count).Select(k => examples[(long)k * examples.Length / count])];
        TimeSteps steps = new(slots);
        float[][] features = [.. rows.Select(row => steps.Means(row.Means()))];
        float[][] metadata = [.. rows.Select(row => Encode(row.Metadata, categories))];
        Scaler first = Scaler.Fit(features);
        Scaler second = Scaler.Fit(metadata);
        Cca cca = Cca.Fit(
            [.. features.Select(row => first.Apply(row))],
            [.. metadata.Select(row => second.Apply(row))],
            Components,
            Ridge,
            Kernel
        );
        Array.ForEach(categories, names => state.WriteStrings(names));
        foreach ((Scaler scaler, CcaView view) in new[] { (first, cca.First), (second, cca.Second) })
        {
            scaler.Write(state);
            state.WriteArray<float>(view.Anchors);
            Array.ForEach([view.Centre, view.Weights], values => state.WriteArray<double>(values));
        }
    }

    protected override FeatureChange Read(BinaryReader state, string[] slots)
    {
        if (Columns.Count == 0)
        {
            return new FeatureChange(slots, (features, _, output) => features.CopyTo(output));
        }

        string[][] categories = [.. Columns.Select(_ => state.ReadStrings())];
        (Scaler Scaler, CcaView View) eeg = Side();
        (Scaler Scaler, CcaView View) other = Side();
        TimeSteps steps = new(slots);
        IEnumerable<int> numbers = Enumerable.Range(1, eeg.View.Count);
        string[] names = [.. slots, .. numbers.Select(k => Say($"all.cca.{k}")), .. numbers.Select(k => Say($"metadata.cca.{k}"))];
        return new FeatureChange(names, Fuse) { CanUse = (column, value) => !float.IsNaN(Encode([value], [categories[column]])[0]) };

        (Scaler, CcaView) Side() =>
            (Scaler.Read(state), new CcaView(state.ReadArray<float>(), state.ReadArray<double>(), state.ReadArray<double>()));

        void Fuse(ReadOnlySpan<float> features, string?[] metadata, Span<float> output)
        {
            features.CopyTo(output);
            eeg.View.Project(eeg.Scaler.Apply(steps.Means(features)), output[slots.Length..]);
            other.View.Project(other.Scaler.Apply(Encode(metadata, categories)), output[(slots.Length + eeg.View.Count)..]);
        }
    }

    private static float? Number(string text) =>
        float.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out float value) && float.IsFinite(value)
            ? value
            : null;

    private static float[] Encode(string?[] metadata, string[][] categories) =>
        [.. metadata.Zip(categories, EncodeCell).SelectMany(values => values)];

    // A number stays as it is, and a category becomes one flag for each that training saw. What is absent or unknown is NaN.
    private static IEnumerable<float> EncodeCell(string? value, string[] categories)
    {
        if (categories.Length == 0)
        {
            return [Number(value ?? "") ?? float.NaN];
        }

        if (!categories.Contains(value, StringComparer.OrdinalIgnoreCase))
        {
            return categories.Select(_ => float.NaN);
        }

        return categories.Select(category => category.Equals(value, StringComparison.OrdinalIgnoreCase) ? 1f : 0);
    }

    // A column of numbers has no categories.
    private string[] Categories(string name, string[] values)
    {
        if (values.Length == 0)
        {
            throw new InvalidInputException(
                $"`{Id}`: no training row has any `{name}`. Name one of the cohort's other columns, and not its label."
            );
        }

        string[] words = Array.FindAll(values, value => Number(value) is null);
        if (words.Length == 0)
        {
            return [];
        }

        string[] distinct = [.. values.Distinct(StringComparer.OrdinalIgnoreCase).Order(StringComparer.Ordinal)];
        if (distinct.Length > MostCategories || 2 * words.Length <= values.Length)
        {
            throw new InvalidInputException($"`{Id}`: `{name}` is neither all numbers nor a few categories. It has {Quoted(words[0])}.");
        }

        return distinct;
    }
}
