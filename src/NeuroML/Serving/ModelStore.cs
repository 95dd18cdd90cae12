using System.Collections.Concurrent;
using System.IO.Compression;
using System.IO.Hashing;
using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace NeuroML;

/// <summary>Keeps models in memory for a service, and reloads one when its file is replaced. It is safe to share between threads.</summary>
/// <remarks>
/// If the new content cannot be loaded, because it is damaged or still being copied, the last good version is returned with the reason.
/// Beyond about 2 GB, the models that were used longest ago are forgotten.
/// </remarks>
/// <param name="ml">The context in which the models run.</param>
public sealed class ModelStore(MLContext ml)
{
    private const long BudgetBytes = 2L << 30;
    private const int LargestCardBytes = 16 << 20;

    // A model in memory takes about this many times the size of its compressed file.
    private const int Inflation = 4;

    private readonly ConcurrentDictionary<string, Slot> _slots = [];
    private long _uses;

    /// <summary>Reads the card of a model's file without loading the model. It returns null for an archive without a card.</summary>
    /// <exception cref="InvalidInputException">The file is missing or damaged.</exception>
    public static JsonObject? ReadCard(string path) => InputFile.Read(path, () =>
        {
            using FileStream stream = InputFile.Open(path);
            try
            {
                using ZipArchive archive = new(stream);
                if (archive.GetEntry(EegModel.CardEntry) is not { Length: < LargestCardBytes } entry)
                {
                    return null;
                }

                using Stream text = entry.Open();
                return JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false })?.AsObject();
            }
            catch (Exception error) when (error is not (OutOfMemoryException or OperationCanceledException))
            {
                // The readers of archives and of JSON report damage by many kinds of exception.
                throw new InvalidDataException("this model file is damaged, or is not a model. Copy it again, or train it again.", error);
            }
        });

    /// <summary>Returns the model that a file holds now. Call it once for each request, and use the result for the whole of it.</summary>
    /// <exception cref="InvalidInputException">The file cannot be loaded, and no earlier version of it is in memory.</exception>
    public LoadedModel Get(string path)
    {
        Slot slot = _slots.GetOrAdd(Path.GetFullPath(path), _ => new Slot());
        slot.LastUse = Interlocked.Increment(ref _uses);
        try
        {
            // A copy may keep the size and the time of the model that it replaces, so only the content tells them apart.
            UInt128 checksum = InputFile.Hash(path, []);
            lock (slot.Loading)
            {
                if (slot.Current is null || checksum != slot.Checksum)
                {
                    Reload(path, slot);
                }

                return slot.Current!;
            }
        }
        catch (InvalidInputException error) when (slot.Current is { } earlier)
        {
            return new LoadedModel(earlier.Model, earlier.Hash, error.Message);
        }
    }

    /// <summary>Reads a whole file into memory, so that its hash and its model are of one version even while it is overwritten.</summary>
    private static byte[] Snapshot(string path)
    {
        using FileStream stream = InputFile.Open(path);
        if (stream.ReadByte() != 'P' || stream.ReadByte() != 'K' || stream.Length > Array.MaxLength)
        {
            throw new InvalidDataException("this model file is damaged, or is not a model. Copy it again, or train it again.");
        }

        byte[] bytes = new byte[stream.Length];
        stream.Position = 0;
        stream.ReadExactly(bytes);
        return bytes;
    }

    private void Reload(string path, Slot slot)
    {
        byte[] bytes = InputFile.Read(path, () => Snapshot(path));
        UInt128 checksum = XxHash128.HashToUInt128(bytes);
        if (slot.Current is not null && checksum == slot.Checksum)
        {
            return;
        }

        try
        {
            EegModel model = EegModel.Read(ml, new MemoryStream(bytes, writable: false));
            slot.Current = new LoadedModel(model, Convert.ToHexStringLower(SHA256.HashData(bytes)));
            slot.Bytes = (long)Inflation * bytes.Length;
        }
        catch (InvalidDataException error)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            if (slot.Current is not { } earlier)
            {
                throw new InvalidInputException($"{path}: {error.Message}", error);
            }

            // The failure is remembered with its checksum, so that every request does not try the same bytes again.
            slot.Current = new LoadedModel(earlier.Model, earlier.Hash, $"{path}: {error.Message}");
        }

        slot.Checksum = checksum;
        ForgetBeyondBudget(slot);
    }

    private void ForgetBeyondBudget(Slot kept)
    {
        long total = 0;
        foreach ((string path, Slot slot) in _slots.ToArray().OrderByDescending(pair => pair.Value.LastUse))
        {
            total += slot.Bytes;
            if (total > BudgetBytes && slot != kept)
            {
                _slots.TryRemove(path, out _);
            }
        }
    }

    /// <summary>What is known of one path.</summary>
    private sealed class Slot
    {
        public Lock Loading { get; } = new();

        /// <summary>The last version that could be loaded.</summary>
        public LoadedModel? Current { get; set; }

        /// <summary>The checksum of the content that was last tried, whether or not it could be loaded.</summary>
        public UInt128 Checksum { get; set; }

        public long Bytes { get; set; }

        public long LastUse { get; set; }
    }
}
