using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace NeuroML.Studio;

/// <summary>Keeps each uploaded recording in a private folder until it is deleted, lies idle, or the server stops.</summary>
internal sealed class Uploads : IDisposable
{
    public const string Prefix = "upload:";

    private const int MostKept = 64;

    // An .mff folder holds a dozen files or more.
    private const int MostFilesInForm = 64;
    private const int MostNameBytes = 255;
    private const int IdDigits = 32;

    private static readonly TimeSpan IdleLimit = TimeSpan.FromMinutes(30);
    private static readonly TimeSpan SweepInterval = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<string, Upload> _kept = [];
    private readonly Timer _sweeper;

    public Uploads() => _sweeper = new Timer(_ => DeleteIdle(), null, SweepInterval, SweepInterval);

    /// <summary>The folder above all uploads. Links in its path are followed, as in the paths of the files that are opened.</summary>
    public string Root { get; } = new RecordingFolder(Directory.CreateTempSubdirectory("neuroml-uploads-").FullName).Root;

    public bool Contains(string path) => Path.GetFullPath(path).StartsWith(Root + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    /// <summary>Takes a file as the whole body, or a recording and its partners as a form. It returns the id that stands for it.</summary>
    public async Task<string> Add(HttpRequest request, string? name)
    {
        if (_kept.Count >= MostKept)
        {
            throw new HttpError(429, "The studio holds too many uploads. Delete some, or wait.");
        }

        // The system may have cleared its temporary files since the server started, and the folder must be private again.
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(Root, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }

        string id = Prefix + RandomNumberGenerator.GetHexString(IdDigits, lowercase: true);
        string folder = Directory.CreateDirectory(FolderOf(id)).FullName;
        try
        {
            List<string> names = await SaveBody(request, folder, name ?? "recording.edf");
            if (RecordingFolder.MainFile([.. names.Select(saved => Path.Combine(folder, saved))]) is not { } main)
            {
                throw new HttpError(400, "The form holds no file.");
            }

            _kept[id] = new Upload(new RecordingFolder(folder) { UsesCohortTables = false }, Path.GetFileName(main), DateTime.UtcNow);
            return id;
        }
        catch (Exception error) when (error is InvalidDataException or IOException and not BadHttpRequestException)
        {
            throw new HttpError(400, $"The upload could not be taken ({error.Message.TrimEnd('.', ' ')}). Send it again.");
        }
        finally
        {
            if (!_kept.ContainsKey(id))
            {
                Directory.Delete(folder, recursive: true);
            }
        }
    }

    public Upload Find(string id)
    {
        if (!_kept.TryGetValue(id, out Upload? upload))
        {
            throw new HttpError(404, "That upload has been deleted. Send the file again.");
        }

        _kept.TryUpdate(id, upload with { LastUse = DateTime.UtcNow }, upload);
        return upload;
    }

    public void Delete(string id)
    {
        if (!_kept.TryRemove(id, out _))
        {
            return;
        }

        try
        {
            Directory.Delete(FolderOf(id), recursive: true);
        }
        catch (IOException)
        {
            // The folder goes with the rest when the server stops.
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

    /// <summary>Saves the files of a request, and returns their names.</summary>
    private static async Task<List<string>> SaveBody(HttpRequest request, string folder, string nameOfBody)
    {
        CancellationToken cancellation = request.HttpContext.RequestAborted;
        if (
            !MediaTypeHeaderValue.TryParse(request.ContentType, out MediaTypeHeaderValue? type)
            || !type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase)
        )
        {
            return [await SaveFile(folder, nameOfBody, request.Body, cancellation)];
        }

        List<string> names = [];
        MultipartReader form = new(HeaderUtilities.RemoveQuotes(type.Boundary).Value ?? "", request.Body);
        while (await form.ReadNextSectionAsync(cancellation) is { } part)
        {
            if (part.AsFileSection() is not { } file || names.Count == MostFilesInForm)
            {
                throw new HttpError(
                    400,
                    Say($"The form must hold up to {MostFilesInForm} files, and nothing else. Options go in the query.")
                );
            }

            names.Add(await SaveFile(folder, file.FileName, part.Body, cancellation));
        }

        return names;
    }

    private static async Task<string> SaveFile(string folder, string sentName, Stream content, CancellationToken cancellation)
    {
        // Only the last part of a name counts, so that it cannot lead out of the folder.
        string name = sentName.Split('/', '\\')[^1];
        if (!IsValidName(name))
        {
            throw new HttpError(400, $"{Quoted(sentName)} cannot be a file's name. Give a short one with its ending, such as rest.edf.");
        }

        await using FileStream file = new(Path.Combine(folder, name), FileMode.CreateNew);
        await content.CopyToAsync(file, cancellation);
        return name;
    }

    private static bool IsValidName(string name) =>
        name.Trim('.', ' ').Length > 0
        && Encoding.UTF8.GetByteCount(name) <= MostNameBytes
        && !name.Any(character => char.IsControl(character) || Path.GetInvalidFileNameChars().Contains(character));

    private void DeleteIdle()
    {
        foreach ((string id, Upload upload) in _kept)
        {
            if (DateTime.UtcNow - upload.LastUse > IdleLimit)
            {
                Delete(id);
            }
        }
    }

    private string FolderOf(string id) => Path.Combine(Root, id[Prefix.Length..]);
}
