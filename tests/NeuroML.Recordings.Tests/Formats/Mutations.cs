using CsCheck;

namespace NeuroML.Recordings.Tests;

/// <summary>Damages a file in seeded ways. NEUROML_MUTATIONS raises the number of cases.</summary>
internal static class Mutations
{
    // The files are a few kilobytes. This allows for buffers, and not for a size that a header claims.
    private const long MostBytes = 64 << 20;

    private static readonly byte[][] Extremes =
    [
        [0xFF, 0xFF, 0xFF, 0x7F],
        [0xFF, 0xFF, 0xFF, 0xFF],
        [0, 0, 0, 0],
        [0, 0, 0, 0x10],
        [.. "99999999"u8],
        [.. "-1      "u8],
        [.. "1e308"u8],
        [.. "0"u8],
        [.. "\""u8],
        [.. "\n"u8],
        [.. ","u8],
        [.. "NaN"u8],
    ];

    public static int Cases { get; } = int.TryParse(Environment.GetEnvironmentVariable("NEUROML_MUTATIONS"), out int count) ? count : 250;

    /// <summary>Checks that every damaged copy gives its content, or a message that names it, and takes little memory.</summary>
    /// <param name="scratch">The folder with the file.</param>
    /// <param name="name">The file, which is whole again afterwards.</param>
    /// <param name="offsets">Where it may be changed.</param>
    /// <param name="cases">How many copies are tried.</param>
    /// <param name="use">Reads the recording or table that the file belongs to.</param>
    public static void Survive(Scratch scratch, string name, Gen<int> offsets, int cases, Func<object> use)
    {
        byte[] whole = File.ReadAllBytes(scratch.PathOf(name));
        use();
        Gen<(int, byte[])> edit = Gen.Select(
            offsets,
            Gen.OneOf(Gen.Int[0, Extremes.Length - 1].Select(i => Extremes[i]), Gen.Byte.Array[1])
        );
        Gen.Select(edit.Array[0, 4], Gen.Int[0, 4 * whole.Length])
            .ForAll(
                cases,
                damage =>
                {
                    ((int, byte[])[] edits, int length) = damage;
                    byte[] bytes = [.. whole];
                    foreach ((int at, byte[] patch) in edits)
                    {
                        patch.AsSpan(0, Math.Min(patch.Length, bytes.Length - at)).CopyTo(bytes.AsSpan(at));
                    }

                    scratch.Write(name, bytes[..Math.Min(bytes.Length, length)]);
                    long before = GC.GetAllocatedBytesForCurrentThread();
                    try
                    {
                        new Compute(1, 0, default).Run(use);
                    }
                    catch (InvalidInputException error)
                    {
                        Assert.Contains(scratch.Folder, error.Message, StringComparison.Ordinal);
                        Assert.IsNotType<OutOfMemoryException>(error.GetBaseException());
                    }

                    Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytes);
                }
            );
        scratch.Write(name, whole);
    }
}
