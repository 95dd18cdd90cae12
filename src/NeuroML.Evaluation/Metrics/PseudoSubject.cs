namespace NeuroML.Evaluation;

/// <summary>A made-up member of one class in one resample, whom the model gets wholly right or wholly wrong.</summary>
/// <param name="Weight">In rows, like the weights of the real ones.</param>
/// <param name="IsRight">Whether the model is sure of its own class, or of the rival.</param>
/// <param name="Rival">Another class. The pseudo-subject is ranked only among the probabilities of these two.</param>
internal readonly record struct PseudoSubject(double Weight, bool IsRight, int Rival);
