namespace NeuroML;

/// <summary>
/// A stage throws this when it cannot handle one recording. It never reaches the caller: that row gets "no answer" with the message as
/// its reason, and the other rows go on.
/// </summary>
/// <param name="reason">The cause and the cure.</param>
public sealed class NoAnswerException(string reason) : Exception(reason);
