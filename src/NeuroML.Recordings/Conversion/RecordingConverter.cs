namespace NeuroML.Recordings;

/// <summary>Writes recordings in the formats that every EEG program opens.</summary>
/// <remarks>
/// Every channel is written, at the EEG's rate and without filtering. Segments are put end to end with a mark at each join, and each event
/// stays over its sample. Files appear whole or not at all, and a recording need not fit in memory.
/// </remarks>
public static class RecordingConverter
{
    /// <summary>Writes one recording as EDF+ or as BrainVision. It replaces only a file that NeuroML wrote.</summary>
    /// <param name="recording">The recording, in any format.</param>
    /// <param name="path">A file that ends in <c>.edf</c> or <c>.vhdr</c>.</param>
    /// <param name="options">What to keep. By default, the new file has no date.</param>
    /// <param name="cancellation">Stops the work, and leaves no file.</param>
    /// <exception cref="InvalidInputException">The recording cannot be read or stored, or another file is in the way.</exception>
    public static ConversionResult Convert(
        RecordingFile recording,
        string path,
        ConversionOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new ConversionOptions();
        ConversionFormat format = RequireFormat(path, options);
        if (options.KeepColumns.Count > 0)
        {
            throw new InvalidInputException($"{Parameter("ConversionOptions.KeepColumns")} is for a cohort. One recording has no columns.");
        }

        CheckDestination(recording, path, format);
        List<string> warnings = [.. recording.WarningsForAllChannels];
        using StagedFiles files = new();
        Compute
            .Current.CancelledBy(cancellation)
            .Run(() =>
            {
                OutputRecording output = new RecordingExport(recording, options, warnings).Prepare(startSeconds: null, stopSeconds: null);
                WarnOfLostDescriptions(output, format, options, warnings);
                Write(files, path, output, recording.Path, warnings);
            });
        files.Commit();
        return new ConversionResult([new(recording.Path, path)], [.. warnings.Select(warning => $"{recording.Path}: {warning}")]);
    }

    /// <summary>Writes a cohort as a BIDS data set, with one run for each of its recordings or spans.</summary>
    /// <param name="cohort">A cohort of recordings.</param>
    /// <param name="folder">A new or empty folder.</param>
    /// <param name="options">What to keep. By default, subjects get numbers, and the label is the only column.</param>
    /// <param name="progress">Takes the share of the recordings that has been written.</param>
    /// <param name="cancellation">Stops the work, and leaves no file.</param>
    /// <exception cref="InvalidInputException">A recording cannot be read or stored, or the folder is not empty.</exception>
    public static ConversionResult ConvertToBids(
        Cohort cohort,
        string folder,
        ConversionOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        if (FormatOf(folder) is not null)
        {
            throw new InvalidInputException($"{folder}: a cohort is written as a BIDS folder. Give a folder as {Parameter("folder")}.");
        }

        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new InvalidInputException($"{folder}: it exists, and is not an empty folder. Choose another {Parameter("folder")}.");
        }

        BidsWriter writer = new(cohort, folder, options ?? new ConversionOptions());
        return Compute.Current.CancelledBy(cancellation).Run(() => writer.Write(progress));
    }

    /// <summary>Adds a recording's files in the format of the path's ending, and returns the recording as they hold it.</summary>
    internal static OutputRecording Write(StagedFiles files, string path, OutputRecording recording, string source, List<string> warnings)
    {
        if (FormatOf(path) == ConversionFormat.BrainVision)
        {
            OutputRecording spelled = recording with { Channels = [.. recording.Channels.Select(WithoutPercentSigns)] };
            BrainVisionWriter.Write(files, path, spelled);
            return spelled;
        }

        OutputRecording fitted = EdfFitting.Fit(recording, source, warnings);
        files.Add(path, stream => EdfWriter.Write(stream, fitted));
        return fitted;
    }

    // MNE refuses a BrainVision header that holds a percent sign, as that of a pulse oximeter would.
    private static OutputChannel WithoutPercentSigns(OutputChannel channel)
    {
        return channel with { Label = Spell(channel.Label), Unit = Spell(channel.Unit), Reference = Spell(channel.Reference ?? "") };

        static string Spell(string text) => text.Replace("%", "percent", StringComparison.Ordinal);
    }

    private static ConversionFormat? FormatOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".EDF" => ConversionFormat.Edf,
            ".VHDR" => ConversionFormat.BrainVision,
            _ => null,
        };

    private static ConversionFormat RequireFormat(string path, ConversionOptions options)
    {
        if (FormatOf(path) is not { } format)
        {
            throw new InvalidInputException($"{path}: a recording is written as EDF+ or BrainVision. End the name in .edf or .vhdr.");
        }

        if (options.Format is { } asked && asked != format)
        {
            throw new InvalidInputException($"{path}: its ending is not that of {Parameter("ConversionOptions.Format")}. Leave that out.");
        }

        return format;
    }

    private static void CheckDestination(RecordingFile recording, string path, ConversionFormat format)
    {
        bool isEdf = format == ConversionFormat.Edf;
        string[] outputs = isEdf ? [path] : [path, .. BrainVisionWriter.PartnersOf(path)];
        string[] inputs = [recording.Path, .. recording.PartnerFiles];
        foreach (string output in outputs)
        {
            if (inputs.Any(input => InputFile.AreSame(input, output)))
            {
                throw new InvalidInputException($"{output}: the recording itself has that name. Choose another {Parameter("path")}.");
            }

            // The samples and the markers are NeuroML's own if the header beside them is.
            OutputFile.Check(output, isEdf ? OutputFile.IsOurEdf : _ => OutputFile.Recognises(path, BrainVisionWriter.IsOwnHeader));
        }
    }

    // A BIDS folder keeps these in its sidecars.
    private static void WarnOfLostDescriptions(
        OutputRecording recording,
        ConversionFormat format,
        ConversionOptions options,
        List<string> warnings
    )
    {
        string[] bad = [.. recording.Channels.Where(channel => channel.IsBad).Select(channel => channel.Label)];
        if (bad.Length > 0)
        {
            warnings.Add($"the new file cannot mark channels as bad, so these will count as good: {Listed(bad)}.");
        }

        bool needsPositions = options.Positions.Count > 0 || RecordingExport.IsNumberedCap(recording);
        if (format == ConversionFormat.Edf && needsPositions && recording.Channels.Any(channel => channel.Position is not null))
        {
            warnings.Add("EDF has no room for its electrodes' positions. BrainVision (.vhdr) keeps them.");
        }
    }
}
