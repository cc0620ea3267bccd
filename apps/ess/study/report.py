from apps.accounts.access import Access
from apps.analyses.selectors import analyses_with_figures
from apps.core.blocks import Block, Statement
from apps.ess.checking import check_blocks
from apps.ess.models import Study
from apps.ess.study.blocks import STEP_BLOCKS
from apps.ess.study.forms import STEPS


def study_report(access: Access, study: Study, *steps: str) -> dict[str, list[Block]]:
    """The answer, then the named steps or all of them, each under its title."""
    if not (result := study.current_result()):
        return {}
    found = result.whole
    parts: dict[str, list[Block]] = {"Summary": [Statement(found["summary"], warnings=found["warnings"])]}
    for step in steps or STEPS:
        parts[STEPS[step][0]] = blocks = STEP_BLOCKS[step](found, access)
        if step == "act":
            checks = analyses_with_figures(access, "screening").filter(item=found.get("candidate_id", 0))
            blocks += [block for each in checks if each.result for block in check_blocks(each.result.figures)]
    return parts
