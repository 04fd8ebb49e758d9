namespace FastFade;

/// <summary>A function of (I, Q) at one point: its value, gradient and Hessian.</summary>
internal readonly record struct Jet(double Value, double I, double Q, double II, double IQ, double QQ);
