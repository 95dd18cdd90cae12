using CsCheck;

namespace NeuroML.Testing;

internal static class Property
{
    /// <summary>Checks a law on generated cases that are the same in every run.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> law)
    {
        PCG random = new(1, 42);
        for (int i = 0; i < count; i++)
        {
            T value = cases.Generate(random, null, out _);
            try
            {
                law(value);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Case {i} fails: {Check.Print(value)}", error);
            }
        }
    }
}
