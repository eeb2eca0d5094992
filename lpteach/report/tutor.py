"""The tutor's events in words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from lpteach.methods.game import Choice, Position
from lpteach.methods.steps import Move, Pivoted, Stopped
from lpteach.model.diagnostics import Diagnostic, closest, printable, suggestion
from lpteach.model.problem import Problem
from lpteach.report.document import Block, Cell, Heading, Listing, formulas, name, say, strong, table
from lpteach.report.duality import dual_solution
from lpteach.report.moves import RULE_NAMES, Words, candidates_of, choice_reasons, reasons
from lpteach.report.objections import objection_text
from lpteach.report.problems import stated
from lpteach.report.quiz import grade_text, question_text, score_text
from lpteach.report.stages import stop_reasons
from lpteach.report.tableaus import ratios_in_words
from lpteach.report.voice import Voice, capital, names, verb
from lpteach.report.whatif import worked_in
from lpteach.report.working import Detail, Narrator
from lpteach.teaching.tutor import events as told
from lpteach.teaching.tutor.events import Event
from lpteach.teaching.tutor.resume import END_OF_PAGE, header
from lpteach.teaching.tutor.session import Session, command_for

HELP = (
    ("Enter, next", "make the move that the rule prefers"),
    ("pivot x2 x5", "x2 enters and x5 leaves"),
    ("enter x2, leave x5", "choose one half and see its ratio test"),
    ("anyway", "make the pivot that was just refused"),
    ("back, redo", "undo a move, or make it again"),
    ("hint, why", "a little more help each time; the full reasoning"),
    ("run", "go to the end"),
    ("alternative", "at an optimum, move to another one"),
    ("add x1 + x2 <= 3", "at an optimum, add a constraint and go on"),
    ("cut x1, branch x1", "in an integer problem, pick the source row or variable"),
    ("dual, history, plot", "the dual solution; your moves; the picture"),
    ("rule NAME, style NAME", "change the pivot rule or the layout"),
    ("save FILE", "write your work for check and --resume"),
    ("help, quit", ""),
)
_USAGE = {
    "pivot": "Name the entering variable and then the leaving one, as in: pivot x2 x5",
    "enter": "Name the entering variable, as in: enter x2",
    "leave": "Name the leaving variable, as in: leave x5",
    "cut": "The next move is a cut. Type cut and a variable that is fractional, or press Enter.",
    "branch": "The next move is a branch. Type branch and a variable that is fractional, or press Enter.",
    "add": "Give the constraint, as in: add x1 + x2 <= 3",
    "save": "Name the file, as in: save work.txt",
    "style": "Name the style, as in: style kolman",
    "back": "Type back, or back 3 for three moves.",
    "redo": "Type redo, or redo 3 for three moves.",
}
_QUIZ_HINTS = {
    "optimal": "Check two things: is any basic variable negative, and would any column improve the objective?",
    "pivot-row": "Divide the whole of the leaving variable's row by the pivot.",
    "solution": (
        "Each basic variable has the value in its row, and the others are 0, unless the last step showed that there is"
        " no optimum."
    ),
}
_NOTICES = {
    "no-lp-optimum": (
        "A constraint can be added only at the optimum of a linear program, and this run did not end at one."
    ),
    "at-start": "This is the start; there is nothing to undo.",
    "at-newest": "There is nothing to redo.",
    "over": "The run is over. You can go back, save or quit.",
    "no-alternative": "No column could enter and keep the objective as it is, so there is no other optimum to move to.",
    "nothing-refused": "No pivot was just refused, so there is nothing to insist on.",
    "not-now": "That is not a move at this point. Press Enter to go on, or type hint.",
}
_FORMS = {
    "optimal": "Answer yes or no.",
    "pivot-row": "Give one number for each column and then the right-hand side, with spaces between.",
    "solution": "Answer as in: x1 = 3/2, x2 = 0, z = 9/2. Or say infeasible or unbounded.",
}


class TutorNarrator(Narrator):
    def __init__(self, problem: Problem, voice: Voice, rule: str, quiz: bool) -> None:
        super().__init__(voice, Detail(rule=rule, node_tableaus=True))
        self.problem, self.quiz = problem, quiz
        self.brief = True
        self.on_screen: object = None  # the tableau that was last shown

    def tableau(self, step: Pivoted | Stopped) -> Iterator[Block]:
        """The tableau on which a move is made is on the screen already."""
        if not self.brief or step.tableau is not self.on_screen:
            self.on_screen = None
            yield from super().tableau(step)
        elif isinstance(step, Pivoted):
            self.on_screen = None
            yield say(
                ratios_in_words(step.tableau, step.move, self.voice), *reasons(step.tableau, step.move, self.voice)
            )
        else:
            yield say(*stop_reasons(step, self.voice))

    def _position(self, at: Position, move: Move | None = None) -> Iterator[Block]:
        self.on_screen = at.tableau
        yield self.heading(at.number)
        yield from self.drawn(at.tableau, move)

    def events(self, events: Iterable[Event]) -> Iterator[Block]:
        for event in events:
            if isinstance(event, told.Progress):
                yield from self._progress(event)
            elif isinstance(event, told.Half):
                yield from self._half(event.choice, event.move)
            elif isinstance(event, told.Reversed):
                yield self._reversed(event)
            elif isinstance(event, told.Why):
                at, move = event.choice.position, event.choice.preferred
                yield from self._position(at, None if move.kind in ("cut", "branch") else move)
                yield say(*choice_reasons(event.choice, move, self.voice))
            elif isinstance(event, told.DualAsked):
                yield from (
                    dual_solution(event.tableau, self.voice)
                    if event.tableau.form.problem.constraints
                    else [say("With no constraints there are no dual variables.")]
                )
            elif isinstance(event, told.History):
                yield self._history(event)
            elif isinstance(event, told.Notice) and event.about == "help":
                yield formulas(*((strong(command), meaning) for command, meaning in HELP))
            elif not isinstance(event, told.Request):
                yield self._remark(event)

    def _progress(self, event: told.Progress) -> Iterator[Block]:
        self.brief = not event.in_full
        if event.change:
            yield from worked_in(event.change, self.voice)
        self.nodes = list(event.nodes)
        yield from self.tell(event.steps)
        last = next((step for step in reversed(event.steps) if isinstance(step, Stopped)), None)
        if event.position and not (last and last.number == event.position.number):
            yield from self._position(event.position)
        if not self.quiz or event.position is None:
            yield say(self._prompt(event), tone="note")

    def _prompt(self, event: told.Progress) -> str:
        choice = event.choice
        if event.position is None:
            at_lp_optimum = self.verdict is not None and self.verdict.tableau is not None
            return (
                "Type "
                + "alternative for another optimum, " * bool(choice)
                + "add and a constraint to go on, " * at_lp_optimum
                + "back, save FILE or quit."
            )
        if choice is None:
            return "Press Enter to go on."
        if choice.kind in ("cut", "branch"):
            what = "row is the source of the cut" if choice.kind == "cut" else "variable is branched on"
            return (
                f"The relaxation is optimal but not whole. Which {what}? Type its name, or press Enter for the rule's"
                " choice."
            )
        word = "enter" if choice.column_first else "leave"
        return f"Which variable {word}s? Type its name, hint or help. Enter lets the rule choose."

    def _half(self, choice: Choice, move: Move) -> Iterator[Block]:
        tableau = choice.position.tableau
        w = Words(tableau, move.row, move.column, self.voice)
        yield from self._position(
            choice.position, move._replace(row=None) if choice.column_first else move._replace(column=None)
        )
        yield say(
            ratios_in_words(tableau, move, self.voice) * self.voice.style.dictionary,
            (
                f"{w.entering} enters. Which variable leaves?"
                if choice.column_first
                else f"{w.leaving} leaves. Which variable enters?"
            ),
            tone="note",
        )

    def _reversed(self, event: told.Reversed) -> Block:
        choice, column, moves = event
        tableau, (first, second) = (
            choice.position.tableau,
            (("enters", "leaves") if choice.column_first else ("leaves", "enters")),
        )
        tests = [
            f"If {name(candidate)} {first}, {ratios[0].lower()}{ratios[1:]}"
            for candidate, move in zip(candidates_of(choice), moves)
            if (ratios := ratios_in_words(tableau, move, self.voice))
        ]
        named = name(tableau.name(column))
        return say(*tests, f"{named} {second} only if its ratio is the smallest. Which variable {first}?")

    def _hint(self, hint: told.Hint) -> str:
        choice, move, level = hint
        tableau, voice, candidates = choice.position.tableau, self.voice, candidates_of(choice)
        w = Words(tableau, move.row, move.column, voice)
        if level == 1 and choice.kind in ("primal", "dual"):
            return (
                f"Look for a {w.improving} {voice.entry} in {w.top}: that variable improves {w.z}."
                if choice.kind == "primal"
                else f"Look for a negative {voice.rhs}: that variable must leave."
            )
        if level <= 2:
            return f"{verb(candidates, 'The only candidate is', 'The candidates are')} {names(candidates)}."
        if level == 3 and move.test:
            if choice.column_first:
                return (
                    f"If {w.entering} enters, divide each {voice.rhs} by the size of its {voice.signed(1)}"
                    f" {voice.entry} for {w.entering}. The smallest ratio leaves."
                )
            return (
                f"If {w.leaving} leaves, divide {w.top} by each {voice.signed(-1)} {voice.entry} of the {w.leaving}"
                f" {voice.row}. The ratio that is smallest in size enters."
            )
        return " ".join(choice_reasons(choice, move, voice)) + (
            "" if self.quiz else f" Type: {printable(command_for(choice, move))}"
        )

    def _history(self, history: told.History) -> Block:
        rows: list[tuple[str | Cell, ...]] = [
            (
                printable(command) or ("go on" if k else "start"),
                str(number),
                ", ".join(name(tableau.name(j)) for j in tableau.basis),
                self.voice.equals(tableau.objective.name, tableau.value),
                "you are here" * (k == history.current),
            )
            for k, (command, number, tableau) in enumerate(history.moves)
        ]
        return table(("Move", self.voice.tableau, "basis", "objective", ""), rows, (0, 2, 3, 4))

    def _remark(
        self, event: told.Refused | told.Hint | told.Question | told.Graded | told.Score | told.Notice | Diagnostic
    ) -> Block:
        if isinstance(event, Diagnostic):
            return say(capital(printable(event.message)) + ".", printable(event.cure), tone="bad")
        if isinstance(event, told.Refused):
            return say(
                objection_text(event.objection, self.voice),
                "Choose again, or type anyway to make this pivot and see what happens." * event.may_insist,
                tone="bad",
            )
        if isinstance(event, told.Hint):
            return say("Hint: " + self._hint(event))
        if isinstance(event, told.Question):
            return say(strong(question_text(event, self.problem, self.voice)))
        if isinstance(event, told.Graded):
            return say(*grade_text(event, self.problem, self.voice), tone="good" if event.right else "bad")
        return score_text(event) if isinstance(event, told.Score) else say(_notice(event))


def _notice(notice: told.Notice) -> str:
    about, words, choices = notice
    word = printable(words[0][:60]) if words else ""
    if about == "unknown":
        guess = closest(word, choices)
        return f"There is no command {word}. " + f"Did you mean {guess}? " * bool(guess) + "Type help for the list."
    if about in ("no-variable", "no-rule"):
        return f"There is no {about[3:]} {word}. {printable(suggestion(word, choices))}"
    if about == "no-such-source":
        return (
            f"{word} is not a fractional quantity that must be whole. You can {words[1]}"
            f" {'from' if words[1] == 'cut' else 'on'} {names(choices, 'or')}."
        )
    if about == "rule":
        return f"Enter now follows {RULE_NAMES[word]}. The rules are {', '.join(choices)}."
    if about == "not-optimal":
        return f"{word} works only once the run has ended at the optimum of a linear program. Type run to get there."
    if about == "optimal-ray":
        return (
            f"{name(words[0])} can grow for ever without changing the objective. That is a ray of optima, with no"
            " vertex at its end."
        )
    if about == "quiz-hint":
        return "Hint: " + _QUIZ_HINTS[word]
    if about == "unread":
        return _FORMS.get(word, "Name one variable of this tableau.") + " Enter passes, and help lists the commands."
    return _USAGE[word] if about == "usage" else _NOTICES[about]


def saved_page(session: Session, voice: Voice) -> Iterator[Block]:
    """The work so far, with the moves as comments so that it can be taken up again."""
    narrator = Narrator(voice._replace(decimals=None), Detail(rule=session.rule, node_tableaus=True))
    yield Listing(header(session.options, session.rule))
    yield from stated(session.problem, narrator.voice)
    for frame in session.path():
        if frame.change:
            yield from worked_in(frame.change, narrator.voice)
        # An optimum that was left again is not the page's answer.
        yield from narrator.tell(step for step in frame.steps if frame is session.frame or step is not frame.verdict)
        if frame.command:
            yield Listing(f"# move: {printable(frame.command)}")
    if at := session.frame.position:
        yield Heading(narrator.heading(at.number).text, 3)
        yield from narrator.drawn(at.tableau, None)
    yield Listing(END_OF_PAGE)
