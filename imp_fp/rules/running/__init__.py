"""From rules to their derivations: a plan for each rule, and the search that follows the plans."""
