namespace NeuroML.Recordings;

/// <summary>
/// Opens samples in CSV, TSV or plain text, as spreadsheets, scripts and the programs of OpenBCI, BrainFlow, Muse and Emotiv
/// write them.
/// </summary>
internal static class TextRecordingReader
{
    // Slower rows cannot carry even alpha waves. Headset programs write summaries at such rates.
    private const double SlowestHz = 20;

    // No montage has this many channels with fewer samples than channels.
    private const int WidestMontage = 300;

    /// <summary>Text has no signature, so it is read only under one of its endings.</summary>
    public static FileFormat Format { get; } =
        new("text", [".csv", ".tsv", ".txt", ".csv.gz", ".tsv.gz", ".txt.gz"], _ => false, Open) { EndingKind = EndingKind.Decisive };

    /// <summary>Whether a text holds rows of samples, rather than notes, events or a table of people.</summary>
    /// <param name="path">The text.</param>
    /// <param name="named">Whether its header must show as much, by naming electrodes or a time.</param>
    public static bool HoldsSamples(string path, bool named = false)
    {
        try
        {
            Func<TextReader> open = TextFile.Opener(path);
            if (OpenBciCard.CountChannels(open) is not null)
            {
                return true;
            }

            return TextLayout.Sniff(open) switch
            {
                { Header: null, Width: > WidestMontage } => true,
                { Sample.Length: >= 20, Width: <= Limits.Channels } layout => layout.Header?.Any(name =>
                    Table.Key(name) is "ONSET" or "STARTTIME" or "FILE"
                ) != true
                    && new TextColumns(layout) is { Channels.Length: > 0 } columns
                    && (!named || columns.Time is not null || columns.NamesElectrodes),
                _ => false,
            };
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private static SignalSource Open(string path, ReadOptions options)
    {
        GzipFile.Measure(path);
        Func<TextReader> open = TextFile.Opener(path);
        if (OpenBciCard.TryOpen(open) is { } card)
        {
            return card;
        }

        TextLayout layout = Sniff(open);
        if (layout.Width > WidestMontage && layout.Width > layout.Sample.Length && layout.Header is null)
        {
            open = layout.Turned(open);
            layout = Sniff(open);
        }

        Limits.CheckChannels(layout.Width);
        if (BrainFlowFile.Recognise(path, layout) is { } brainFlow)
        {
            return brainFlow.Complete(Read(open, layout with { Device = brainFlow.Layout }, BrainFlowFile.JitterSeconds));
        }

        return Read(open, layout with { Device = DeviceLayout.OfConvertedCard(layout) }, TimeStamps.UsualJitterSeconds);
    }

    private static SignalSource Read(Func<TextReader> open, TextLayout layout, double jitterSeconds)
    {
        TextColumns columns = new(layout);
        RequireChannels(layout, columns);
        NumberConvention spelling = new(columns.Channels.SelectMany(channel => columns.Cells(channel.Column)), layout.Separator);
        using TextValues values = new(open, layout, columns, spelling);
        TextScan scan = new(values, columns);
        TimeStamps? stamps = ReadStamps(layout, columns, scan, jitterSeconds);
        bool isSlow = stamps?.Hz < SlowestHz && columns.StatedRate is null;
        TimeStamps? usableStamps = isSlow ? null : stamps;
        return new SignalSource
        {
            Format = columns.Vendor is null ? "text" : $"{columns.Vendor} text",
            Channels = [.. columns.Channels.Select(channel => channel.Channel)],
            Frames = scan.Frames,
            FramesPerSecond = columns.StatedRate is { } stated ? Limits.CheckRate(stated) : usableStamps?.Hz,
            RateIsEstimated = columns.StatedRate is null,
            Read = new StoredMatrix(() => new TextValues(open, layout, columns, spelling), columns.Channels.Length, scan.Frames, true).Read,
            Resumptions = usableStamps?.Resumptions ?? [],
            Marks = [.. scan.Marks.OrderBy(mark => mark.Frame)],
            EventMarks = scan.States,
            Warnings = [.. Describe(columns, scan, stamps), .. Garbled(open, scan), .. SkippedRow(layout)],
            Problem = isSlow ? DescribeSummaries(stamps!.Hz) : null,
        };
    }

    private static TimeStamps? ReadStamps(TextLayout layout, TextColumns columns, TextScan scan, double jitterSeconds)
    {
        if (columns.Time is not { } time || scan.Frames <= 1)
        {
            return null;
        }

        string heading = $"{columns.Name(time)} {layout.Units?.ElementAtOrDefault(time)}";
        bool isClock = TextCells.ClockSeconds(columns.Cells(time).First()) is not null;
        return TimeStamps.Of(scan.Times, heading, isClock, columns.StatedRate, jitterSeconds);
    }

    private static string DescribeSummaries(double hz) =>
        Say($"its rows come at only {hz:G2} Hz, so it holds summaries and not raw EEG. ")
        + "Record again with every sample; in Mind Monitor, set the recording interval to Constant.";

    private static TextLayout Sniff(Func<TextReader> open) =>
        TextLayout.Sniff(open)
        ?? throw new InvalidDataException(
            "its first 400 lines hold no rows of numbers, so it is not a recording. "
                + "One has a row for each sample and a column for each channel."
        );

    private static void RequireChannels(TextLayout layout, TextColumns columns)
    {
        if (columns.Channels.Length == 0)
        {
            throw new InvalidDataException(
                $"none of its columns is EEG. It has: {Listed(layout.Header?.Select(Quoted) ?? columns.Unused)}."
            );
        }

        if (
            layout is { Header: null, Separator: ',', Width: 2 }
            && layout.Sample.Any(row => row[0].StartsWith('-'))
            && layout.Sample.All(row =>
                !row[0].Contains('.', StringComparison.Ordinal) && row.Skip(1).All(cell => cell.All(char.IsAsciiDigit))
            )
        )
        {
            throw new InvalidDataException(
                "its rows could be two channels, or one with decimal commas. Add a header that names each channel."
            );
        }
    }

    // Without a header, a first row with a faulty cell passes for a title.
    private static IEnumerable<string> SkippedRow(TextLayout layout)
    {
        if (layout is { Header: null, Width: > 2, Preamble: [.., var line] } && !TextCells.IsComment(line))
        {
            string[] cells = TextRows.Split(line, layout.Separator);
            if (cells.Count(TextCells.IsNumber) >= layout.Width - 1 && !cells.All(TextCells.IsValue))
            {
                yield return Say($"line {layout.Preamble.Length} is left out, since not all of its cells are numbers.");
            }
        }
    }

    private static string[] Garbled(Func<TextReader> open, TextScan scan)
    {
        using TextReader reader = open();
        bool guessed = reader is StreamReader { CurrentEncoding.WebName: var name } && !name.StartsWith("utf", StringComparison.Ordinal);
        if (scan.Marks.Concat(scan.States).Select(mark => mark.Text).FirstOrDefault(IsInDoubt) is not { } text)
        {
            return [];
        }

        return [$"it is not valid Unicode, and one of its markers reads {Quoted(text)}. If that is wrong, save it as UTF-8."];

        bool IsInDoubt(string marker) => guessed ? !System.Text.Ascii.IsValid(marker) : marker.Contains('\uFFFD', StringComparison.Ordinal);
    }

    private static IEnumerable<string> Describe(TextColumns columns, TextScan scan, TimeStamps? stamps)
    {
        if (columns.Unused.Length > 0 && columns.Vendor is null)
        {
            yield return $"left out, since they are not EEG: {Listed(columns.Unused, 6)}.";
        }

        if (scan.IsCutOff)
        {
            yield return "its last line is cut off, and is left out.";
        }

        if (stamps is null && columns.Time is { } time)
        {
            yield return $"its column {Quoted(columns.Name(time))} gives no rate and shows no pauses, "
                + $"since it has holes or no clear unit. A heading such as `time (ms)` states one.";
        }

        if (stamps is { GuessedMilliseconds: true })
        {
            yield return Say($"its times are taken as milliseconds, which gives {stamps.Hz} Hz.");
        }

        if (Math.Abs((stamps?.Hz / columns.StatedRate ?? 1) - 1) > 0.05)
        {
            yield return Say(
                $"it states {columns.StatedRate} Hz, which is used, and its time stamps show {stamps!.Hz:0.#} rows a second. "
                    + $"Samples may have been lost."
            );
        }
    }
}
