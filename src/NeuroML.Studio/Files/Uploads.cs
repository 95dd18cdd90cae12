using System.Collections.Concurrent;
using System.Security.Cryptography;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace NeuroML.Studio;

/// <summary>Recordings that were sent, each in a private folder of its own until it is deleted, lies idle, or the server stops.</summary>
internal sealed class Uploads : IDisposable
{
    public const string Prefix = "upload:";

    private const int MostKept = 64;
    private const int MostParts = 8;
    private const int MostNameBytes = 255;

    private static readonly TimeSpan Idle = TimeSpan.FromMinutes(30);

    private readonly ConcurrentDictionary<string, (string Path, DateTime Used)> _kept = [];
    private readonly Timer _sweeper;

    public Uploads() =>
        _sweeper = new(
            _ => _kept.Where(own => DateTime.UtcNow - own.Value.Used > Idle).ToList().ForEach(own => Delete(own.Key)),
            null,
            Idle / 30,
            Idle / 30
        );

    public string Root { get; } = Directory.CreateTempSubdirectory("neuroml-uploads-").FullName;

    public bool Holds(string path) => Path.GetFullPath(path).StartsWith(Root + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    /// <summary>Takes a file as the whole body, or a recording and its partners as a form. Returns the name that stands for it.</summary>
    public async Task<string> Add(HttpRequest request, string? name)
    {
        string id =
            _kept.Count < MostKept
                ? Prefix + RandomNumberGenerator.GetHexString(32, lowercase: true)
                : throw new Refusal(429, "The studio holds too many uploads. Delete some, or wait.");

        // The system may have cleared its temporary files since the server started, and the folder must be private again.
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(Root, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }

        string folder = Directory.CreateDirectory(FolderOf(id)).FullName;
        try
        {
            List<string> paths = [];
            if (
                MediaTypeHeaderValue.TryParse(request.ContentType, out MediaTypeHeaderValue? type)
                && type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase)
            )
            {
                MultipartReader form = new(HeaderUtilities.RemoveQuotes(type.Boundary).Value ?? "", request.Body);
                while (await form.ReadNextSectionAsync(request.HttpContext.RequestAborted) is { } part)
                {
                    paths.Add(
                        part.AsFileSection() is { } file && paths.Count < MostParts
                            ? await Save(folder, file.FileName, part.Body, request.HttpContext.RequestAborted)
                            : throw new Refusal(
                                400,
                                Say($"The form must hold up to {MostParts} files, and nothing else. Options go in the query.")
                            )
                    );
                }
            }
            else
            {
                paths.Add(await Save(folder, name ?? "recording.edf", request.Body, request.HttpContext.RequestAborted));
            }

            _kept[id] = (
                paths.Where(FileFormats.MayBeRecording).OrderBy(FileFormats.IsText).Concat(paths).FirstOrDefault()
                    ?? throw new Refusal(400, "The form holds no file."),
                DateTime.UtcNow
            );
            return id;
        }
        catch (Exception error) when (error is InvalidDataException or IOException and not BadHttpRequestException)
        {
            throw new Refusal(400, $"The upload could not be taken ({error.Message.TrimEnd('.', ' ')}). Send it again.");
        }
        finally
        {
            if (!_kept.ContainsKey(id))
            {
                Directory.Delete(folder, recursive: true);
            }
        }
    }

    public string Resolve(string id)
    {
        string path = _kept.TryGetValue(id, out (string Path, DateTime Used) own)
            ? own.Path
            : throw new Refusal(404, "That upload has been deleted. Send the file again.");
        _kept.TryUpdate(id, (path, DateTime.UtcNow), own);
        return path;
    }

    public void Delete(string id)
    {
        try
        {
            if (_kept.TryRemove(id, out _))
            {
                Directory.Delete(FolderOf(id), recursive: true);
            }
        }
        catch (IOException)
        {
            // It goes with the rest when the server stops.
        }
    }

    public void Dispose()
    {
        _sweeper.Dispose();
        if (Directory.Exists(Root))
        {
            Directory.Delete(Root, recursive: true);
        }
    }

    // Only the last part of a name counts, so that it cannot lead out of the folder.
    private static async Task<string> Save(string folder, string name, Stream content, CancellationToken cancellation)
    {
        string own = name.Split('/', '\\')[^1];
        string path = Path.Combine(folder, own);
        if (
            own.Trim('.', ' ').Length == 0
            || System.Text.Encoding.UTF8.GetByteCount(own) > MostNameBytes
            || own.Any(c => char.IsControl(c) || Path.GetInvalidFileNameChars().Contains(c))
        )
        {
            throw new Refusal(400, $"{Quoted(name)} cannot be a file's name. Give a short one with its ending, such as rest.edf.");
        }

        await using FileStream file = new(path, FileMode.CreateNew);
        await content.CopyToAsync(file, cancellation);
        return path;
    }

    private string FolderOf(string id) => Path.Combine(Root, id[Prefix.Length..]);
}
