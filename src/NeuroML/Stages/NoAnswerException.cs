namespace NeuroML;

/// <summary>
/// Thrown by a stage that cannot handle one recording. It never reaches the caller: that row gets "no answer" with the message as its
/// reason, and the other rows go on.
/// </summary>
/// <param name="reason">The cause and the cure.</param>
public sealed class NoAnswerException(string reason) : Exception(reason);
