// Steps through the frames of the animation. Without scripts, the last frame shows.
const player = document.getElementById("player");
if (player) {
  const frames = [...player.querySelectorAll("img")];
  const slider = player.querySelector("input");
  const button = player.querySelector("button");
  let timer = null;

  const show = (index) => {
    slider.value = index;
    frames.forEach((frame, other) => { frame.style.display = other === index ? "block" : "none"; });
  };
  const play = (playing) => {
    clearInterval(timer);
    const advance = () => show((slider.valueAsNumber + 1) % frames.length);
    timer = playing ? setInterval(advance, Math.max(120, 2400 / frames.length)) : null;
    button.textContent = playing ? "Pause" : "Play";
  };

  button.addEventListener("click", () => play(timer === null));
  slider.addEventListener("input", () => { play(false); show(slider.valueAsNumber); });
  show(frames.length - 1);
}
