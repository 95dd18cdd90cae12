namespace NeuroML;

/// <summary>The library that fits boosted trees.</summary>
public enum BoostingEngine
{
    /// <summary>LightGBM where it can load, else FastTree with a warning.</summary>
    Auto,

    /// <summary>It needs an x64 processor and, on Linux, <c>libgomp1</c>.</summary>
    LightGbm,

    /// <summary>ML.NET's own, one class against the rest. It is slower, and has no penalties or row sampling.</summary>
    FastTree,
}
