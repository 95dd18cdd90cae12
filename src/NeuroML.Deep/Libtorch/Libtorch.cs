using System.Runtime.InteropServices;

namespace NeuroML.Deep;

/// <summary>
/// Loads the native library when a network first needs it, and shares out what it has only one of: threads and a random generator.
/// </summary>
internal static class Libtorch
{
    private const string MemorySwitch = "NeuroML.Deep.KeepFreedMemory";

    private static readonly Lazy<bool> Loaded = new(Load);
    private static readonly Lock Turn = new();

    public static void Require() => _ = Loaded.Value;

    /// <summary>Sets the threads that the calling thread's operations may use.</summary>
    public static void UseThreads(int count)
    {
        Require();

        // Asking first also makes libtorch set this thread up, which would otherwise overwrite the choice later.
        if (get_num_threads() != count)
        {
            set_num_threads(count);
        }
    }

    /// <summary>Runs work that draws from libtorch's shared generator: alone, from a seed, and leaving the generator as it was.</summary>
    public static T Seeded<T>(int seed, Func<T> work)
    {
        Require();
        lock (Turn)
        {
            using Tensor state = random.get_rng_state();
            random.manual_seed(seed);
            try
            {
                return work();
            }
            finally
            {
                random.set_rng_state(state);
            }
        }
    }

    /// <summary>The device that a context asks for.</summary>
    public static Device DeviceOf(Workspace? workspace)
    {
        Require();
        if (workspace?.Gpu is not ({ } id, var fallback))
        {
            return CPU;
        }

        int count = cuda.is_available() ? cuda.device_count() : 0;
        if (id >= 0 && id < count)
        {
            return new Device(DeviceType.CUDA, id);
        }

        string cause =
            count > 0
                ? Say($"There is no GPU {id}, only 0 to {count - 1}.")
                : "No GPU can be used: that takes an NVIDIA driver, and the package TorchSharp-cuda-linux or "
                    + "TorchSharp-cuda-windows in place of the CPU's libtorch.";
        if (!fallback)
        {
            throw new InvalidInputException($"{cause} Choose the CPU.");
        }

        workspace.Warn($"{cause} The CPU stands in.");
        return CPU;
    }

    private static bool Load()
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                OlderLinux.LoadBridge();
                RequireOnLinux();
                KeepFreedMemory();
            }

            InitializeDeviceType(DeviceType.CPU);
            return true;
        }
        catch (Exception error) when (error is TypeInitializationException or NotSupportedException or DllNotFoundException)
        {
            string platform = $"{OperatingSystemName()}-{RuntimeInformation.ProcessArchitecture}";
            throw new InvalidInputException(
                $"A deep model needs libtorch, which this program cannot load. "
                    + $"Add the NuGet package libtorch-cpu-{platform.ToLowerInvariant()} 2.10.0 to it. "
                    + "There is one for linux-x64, win-x64, win-arm64 and osx-arm64.",
                error
            );
        }
    }

    private static string OperatingSystemName()
    {
        if (OperatingSystem.IsWindows())
        {
            return "win";
        }

        return OperatingSystem.IsMacOS() ? "osx" : "linux";
    }

    // TorchSharp would print a page of advice to standard output. Only when it runs from the package cache has it other places to look.
    private static void RequireOnLinux()
    {
        System.Reflection.Assembly torchSharp = typeof(torch).Assembly;
        if (!torchSharp.Location.Contains("/torchsharp/", StringComparison.Ordinal))
        {
            NativeLibrary.Load("libtorch_cpu.so", torchSharp, searchPath: null);
        }
    }

    // glibc hands each large tensor back to the system, and fresh pages can cost more than the step that uses them.
    private static void KeepFreedMemory()
    {
        const int TrimThreshold = -1;
        const int TopPad = -2;
        const int MostMappings = -4;
        if (
            AppContext.TryGetSwitch(MemorySwitch, out bool asked)
            && asked
            && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "mallopt", out nint address)
        )
        {
            Mallopt set = Marshal.GetDelegateForFunctionPointer<Mallopt>(address);
            _ = (set(MostMappings, 0), set(TrimThreshold, int.MaxValue), set(TopPad, 64 << 20));
        }
    }

    private delegate int Mallopt(int parameter, int value);
}
