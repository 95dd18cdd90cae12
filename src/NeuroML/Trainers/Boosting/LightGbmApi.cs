using System.Runtime.InteropServices;

namespace NeuroML;

/// <summary>The few functions of LightGBM's C API that fitting needs.</summary>
/// <remarks>
/// ML.NET's own wrapper lets only one model train at a time in a process, and cannot be cancelled, so folds could not run side by side.
/// </remarks>
internal static partial class LightGbmApi
{
    public const int Float32 = 0;

    private const string Library = "lib_lightgbm";

    public static bool IsAvailable { get; } = NativeLibrary.TryLoad(Library, typeof(LightGbmApi).Assembly, null, out _);

    public static void Check(int status)
    {
        if (status != 0)
        {
            throw Failure(Marshal.PtrToStringUTF8(LastError()) ?? "");
        }
    }

    /// <summary>LightGBM passes on the text of any C++ exception. These two are the runtimes' words for a failed allocation.</summary>
    public static Exception Failure(string cause) =>
        cause is "std::bad_alloc" or "bad allocation"
            ? new InsufficientMemoryException("LightGBM ran out of memory.")
            : new InvalidOperationException($"LightGBM failed: {cause}");

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetCreateFromMat", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int CreateDataset(
        float[] data,
        int type,
        int rows,
        int columns,
        int isRowMajor,
        string parameters,
        nint reference,
        out nint dataset
    );

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetSetField", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetField(nint dataset, string name, float[] values, int count, int type);

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetFree")]
    public static partial int FreeDataset(nint dataset);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterCreate", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int CreateBooster(nint dataset, string parameters, out nint booster);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterUpdateOneIter")]
    public static partial int Boost(nint booster, out int foundNoSplit);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterSaveModelToString")]
    public static partial int SaveModel(
        nint booster,
        int firstRound,
        int rounds,
        int importanceType,
        long capacity,
        out long length,
        [Out] byte[] text
    );

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterFree")]
    public static partial int FreeBooster(nint booster);

    [LibraryImport(Library, EntryPoint = "LGBM_GetLastError")]
    private static partial nint LastError();
}
