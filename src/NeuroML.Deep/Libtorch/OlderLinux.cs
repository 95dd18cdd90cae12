using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace NeuroML.Deep;

/// <summary>
/// A workaround. TorchSharp 0.107's bridge to libtorch demands GCC 13's libstdc++ for a symbol that it never calls, and so fails on Debian
/// 12 and Ubuntu 22.04. Where it does, a private copy is loaded in which that demand is marked as weak.
/// </summary>
internal static class OlderLinux
{
    private const string Bridge = "libLibTorchSharp.so";
    private const string Core = "libtorch.so";

    /// <summary>It does nothing if either library is absent, which leaves the search to TorchSharp.</summary>
    public static void LoadBridge()
    {
        if (
            Find(Core) is not { } core
            || Find(Bridge) is not { } bridge
            || !NativeLibrary.TryLoad(core, out _)
            || NativeLibrary.TryLoad(bridge, out _)
        )
        {
            return;
        }

        byte[] image = File.ReadAllBytes(bridge);
        Weaken(image, "GLIBCXX_3.4.32\0"u8);
        DirectoryInfo folder = Directory.CreateTempSubdirectory("neuroml-");
        try
        {
            File.WriteAllBytes(Path.Combine(folder.FullName, Bridge), image);
            NativeLibrary.Load(Path.Combine(folder.FullName, Bridge));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // A notebook runs its assemblies from the package cache, where each native library lies in its own package.
    private static string? Find(string name)
    {
        string assemblyFolder = Path.GetDirectoryName(typeof(torch).Assembly.Location) is { Length: > 0 } folder
            ? folder
            : AppContext.BaseDirectory;
        string[] searched = (AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "").Split(
            ':',
            StringSplitOptions.RemoveEmptyEntries
        );
        string[] packages = [".", "../..", "../../../../libtorch-cpu-linux-x64/2.10.0"];
        return searched
            .Append(assemblyFolder)
            .Concat(packages.Select(package => Path.Combine(assemblyFolder, package, "runtimes/linux-x64/native")))
            .Select(place => Path.GetFullPath(Path.Combine(place, name)))
            .FirstOrDefault(File.Exists);
    }

    // In a 64-bit ELF file the "version needs" section lists libraries, and under each the versions of it that are needed.
    private static void Weaken(byte[] image, ReadOnlySpan<byte> version)
    {
        const int HeaderSize = 64;
        const int VersionNeeds = 0x6ffffffe;
        const int Weak = 2;
        int headers = Word(0x28);
        for (int section = 0; section < BinaryPrimitives.ReadUInt16LittleEndian(image.AsSpan(0x3c)); section++)
        {
            int header = headers + (section * HeaderSize);
            for (int library = Word(header + 4) == VersionNeeds ? Word(header + 0x18) : 0; library > 0; library = Next(library))
            {
                int strings = Word(headers + (Word(header + 0x28) * HeaderSize) + 0x18);
                for (int need = library + Word(library + 8); need > 0; need = Next(need))
                {
                    image[need + 4] |= (byte)(image.AsSpan(strings + Word(need + 8)).StartsWith(version) ? Weak : 0);
                }
            }
        }

        int Word(int at) => BinaryPrimitives.ReadInt32LittleEndian(image.AsSpan(at));

        int Next(int entry) => Word(entry + 12) is > 0 and var step ? entry + step : 0;
    }
}
