using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace NeuroML.AutoML;

/// <summary>
/// A search's fits, one JSON line for each trial. A search that is run again finds them, and so passes its earlier trials at once.
/// </summary>
/// <remarks>
/// A line that a kill cut short is dropped. A journal of other data or another seed is begun anew, once there is something to put in it.
/// </remarks>
internal sealed class Journal : IDisposable
{
    public const string FileName = "journal.jsonl";

    private const int FormatVersion = 1;

    private readonly string _path;
    private readonly string _run;
    private readonly FileStream _stream;
    private long _kept;

    /// <param name="path">It need not exist.</param>
    /// <param name="run">All that a fit depends on, beside its pipeline and its rows.</param>
    public Journal(string path, string run)
    {
        (_path, _run) = (path, run);
        _stream = Guard(() =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        });
        try
        {
            Read();
        }
        catch
        {
            _stream.Dispose();
            throw;
        }
    }

    public Dictionary<string, Fit> Fits { get; } = [];

    public Dictionary<string, double> FeatureSeconds { get; } = [];

    public void Append(IEnumerable<KeyValuePair<string, Fit>> fits, IEnumerable<KeyValuePair<string, double>> featureSeconds) =>
        Guard(() =>
        {
            JsonObject header = new() { ["format_version"] = FormatVersion, ["run"] = _run };
            JsonObject trial = new()
            {
                ["feature_seconds"] = ResultJson.Of(featureSeconds),
                ["fits"] = JsonText.Array(
                    fits.Select(fit => new JsonObject
                    {
                        ["key"] = fit.Key,
                        ["seconds"] = Math.Round(fit.Value.Seconds, 4),
                        ["failure"] = fit.Value.Failure,
                        ["rows"] = JsonText.Array(fit.Value.Scores.Keys.Select(row => (JsonNode)row)),
                        ["probabilities"] = JsonText.Array(
                            fit.Value.Scores.Values.Select(row => JsonText.Array(row.Select(p => (JsonNode)p)))
                        ),
                    })
                ),
            };
            _stream.SetLength(_stream.Position = _kept);
            _stream.Write(Encoding.UTF8.GetBytes((_kept == 0 ? header.ToJsonString() + "\n" : "") + trial.ToJsonString() + "\n"));
            _stream.Flush(flushToDisk: true);
            return _kept = _stream.Position;
        });

    public void Dispose()
    {
        bool empty = _stream.Length == 0;
        _stream.Dispose();
        if (empty)
        {
            File.Delete(_path);
        }
    }

    private void Read()
    {
        byte[] bytes = new byte[_stream.Length];
        _stream.ReadExactly(bytes);
        if (!"{\"format_version\":"u8.StartsWith(bytes.AsSpan(0, Math.Min(bytes.Length, 18))))
        {
            throw new InvalidInputException(
                $"{_path}: this is not a search's journal, and would be overwritten. Move it, or choose another --out."
            );
        }

        try
        {
            for (int length; (length = bytes.AsSpan((int)_kept).IndexOf((byte)'\n')) >= 0; _kept += length + 1)
            {
                JsonNode line = JsonNode.Parse(bytes.AsSpan((int)_kept, length))!;
                if (_kept > 0)
                {
                    Take(line);
                }
                else if ((int)line["format_version"]! > FormatVersion)
                {
                    throw new InvalidInputException(
                        $"{_path}: this journal comes from a later release. Update NeuroML, or choose another --out."
                    );
                }
                else if ((string?)line["run"] != _run)
                {
                    return;
                }
            }
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or FormatException or NullReferenceException or ArgumentException)
        {
            // What follows a damaged line is fitted again.
        }
    }

    // A failure may have been the machine's, so it is tried again.
    private void Take(JsonNode line)
    {
        foreach (JsonNode? fit in line["fits"]!.AsArray().Where(fit => fit!["failure"] is null))
        {
            Fits[(string)fit!["key"]!] = new Fit(
                fit["rows"]!
                    .AsArray()
                    .Select((row, i) => ((int)row!, fit["probabilities"]![i]!.AsArray().Select(p => (float)p!).ToArray()))
                    .ToDictionary(),
                (double)fit["seconds"]!
            );
        }

        line["feature_seconds"]!.AsObject().ToList().ForEach(features => FeatureSeconds[features.Key] = (double)features.Value!);
    }

    private T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw new InvalidInputException(
                $"{_path}: cannot be written ({error.Message.TrimEnd('.')}). "
                    + $"Free some space, wait for the search that is using it, or choose another --out.",
                error
            );
        }
    }
}
