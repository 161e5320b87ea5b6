"""Models whose variance is a hidden random process: SV, MS and MSSV of Vo (2009).

    r[t] - m = beta * (r[t-1] - m) + exp(h[t] / 2) * u[t]
    h[t] = mu_0 + gap * s[t] + x[t],    x[t] = phi * x[t-1] + sigma * eta[t]

with u and eta standard normal and s a two-state Markov chain. SV has no s, and MS has no x.
The first return only conditions the second.
"""
