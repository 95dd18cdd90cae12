namespace NeuroML.Testing;

/// <summary>A folder that goes when the test ends. A test class that writes files derives from it.</summary>
public class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("neuroml-").FullName;

    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }
}
