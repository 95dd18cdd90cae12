namespace NeuroML.Recordings.Tests;

internal static class Expect
{
    public static void Refusal(Func<object> action, params string[] words)
    {
        string message = Assert.Throws<InvalidInputException>(action).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    public static void Among(IEnumerable<string> messages, string words) =>
        Assert.Contains(messages, message => message.Contains(words, StringComparison.Ordinal));

    public static void Values(IEnumerable<float> expected, Recording recording) =>
        Signals.AssertNear(expected, recording.Samples.ToArray(), 0, 1e-6);
}
